package io.tridex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WhereTest extends WithShell {
  private static final String ROWS =
      """
      {"id":"a","n":90,"team":"red","tags":["x","y"],"at":"2026-01-01T23:30:00-02:00","zip":"01234","price":0.10}
      {"id":"b","n":"7","team":"Red","tags":[],"at":"2026-01-01T00:00:00Z","zip":"1234","price":0.20}
      {"id":"c","n":7.0,"team":"blue, dark","tags":["y"],"kids":[{"age":3},{"age":9}],"price":"1e2"}
      {"id":"d","n":null,"team":"","ok":true,"o":{"p":{}},"a<b":1}
      """;

  @BeforeEach
  void fill() {
    shell.pipe(ROWS, "import DIR t - --key id").ok();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          n=7                     | bc
          n > 7                   | a
          n<=07                   | bc
          n="7"                   | b
          n!=7                    | ad
          n=[90, 7]               | abc
          n=null                  | d
          N!=null                 | abc
          team==red               | a
          team='Red'              | b
          team=""                 | d
          team>=a                 | ac
          team^=bl                | c
          team=[red,"blue, dark"] | ac
          team!=[red,Red]         | cd
          tags=y                  | ac
          tags!=x                 | bcd
          tags=null               | bd
          kids.age>5              | c
          o.p!=null               | d
          at=2026-01-02           | a
          at<=2026-01-01          | b
          at>2026-01-01T00:00     | a
          zip=01234               | a
          zip=1234                | ab
          ok=true                 | d
          "a<b"=1                 | d
          """)
  void aConditionComparesAsItsValueIsWritten(String condition, String keys) {
    String found = shell.run("query DIR t --format csv --columns key --where", condition).ok();
    assertThat(found.replace("\n", "")).isEqualTo("key" + keys);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "n",
        "=1",
        "n=",
        "n=>1",
        "n<>1",
        "n>null",
        "n=[]",
        "n=[1",
        "n=[1,]",
        "n=1 and team=red",
        "at>2026-02-30",
        "team=\"\\q\""
      })
  void aConditionThatIsNoneIsRefused(String condition) {
    shell.run("query DIR t --where", condition).fails(2, "tridex: ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--where teem=red", "--where kids.agee!=1", "--sum teem", "--columns id,teem"})
  void aMisspeltFieldIsNamedWithTheRightOnes(String flags) {
    shell.run("query DIR t " + flags).fails(1, "has a field", "'team'", "'kids.age'");
  }

  @Test
  void aFieldOfTheLastRecordAloneIsFound() {
    shell.pipe("{\"a\":1}\n".repeat(300) + "{\"A\":2}", "import DIR late -").ok();
    assertThat(shell.run("query DIR late --sum A").ok()).isEqualTo("2\n");
  }

  @Test
  void columnsComeAsAskedAndTheWindowAfterTheConditions() {
    assertThat(shell.run("query DIR t --where tags=y --columns kids.age,n,ok --format csv").ok())
        .isEqualTo("key,kids.age,n,ok\na,,90,\nc,\"[3,9]\",7.0,\n");
    assertThat(
            shell
                .run(
                    "query DIR t --where n<99 --reverse --skip 1 --limit 1 --columns n --format jsonl")
                .ok())
        .isEqualTo("{\"key\":\"b\",\"value\":{\"n\":\"7\"}}\n");
  }

  @Test
  void sumsAreExact() {
    assertThat(shell.run("query DIR t --sum price").ok()).isEqualTo("100.30\n");
    assertThat(shell.run("query DIR t --sum n").ok()).isEqualTo("104\n");
    assertThat(shell.run("query DIR t --sum kids.age").ok()).isEqualTo("12\n");
    shell.run("query DIR t --sum team").fails(1, "Cannot add 'red', which record 'a'");
    shell.run("put DIR t e {\"price\":1e999999999}").ok();
    shell.run("query DIR t --sum price").fails(1, "1000 places");
  }

  @Test
  void explainTellsWhichIndexesServe() {
    shell.run("index DIR t --hashed zip --sorted tags").ok();
    shell.run("index DIR t --sorted team,at --sum n --name both").ok();
    String indexed = "query DIR t --where tags!=z --where at>2026-01-01 --where team=red --sum n";
    assertThat(shell.run(indexed).ok()).isEqualTo("90\n");
    assertThat(shell.run(indexed, "--explain").ok())
        .contains(
            "tags!=z: by index 'tags'",
            "at>2026-01-01: by index 'both'",
            "from the sums of index 'both'");
    assertThat(shell.run("query DIR t --where zip=1234 --where price>0 --sum n --explain").ok())
        .contains("cannot answer it, but compares text", "has no index", "Sum of n: by reading");
  }
}
