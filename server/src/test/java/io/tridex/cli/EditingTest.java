package io.tridex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class EditingTest extends WithShell {
  @Test
  void putMakesItsTableAndReplacesInPlace() {
    assertThat(shell.run("put DIR t a {\"n\":1}").err()).contains("Created table 't'");
    shell.pipe("{\"n\": 2.50}\n", "put DIR t b -").ok();
    assertThat(shell.run("put DIR t a -3")).isEqualTo(new Shell.Result(0, "", ""));
    assertThat(shell.run("get DIR t b").ok()).isEqualTo("{\"n\": 2.50}\n");
    assertThat(shell.run("export DIR t").ok()).startsWith("{\"key\":\"a\",\"value\":-3}\n");
  }

  @Test
  void wrongCommandsLeaveNoStoreBehind() {
    shell.run("put DIR t k hello").fails(1, "not valid JSON", "double quotes");
    shell.run("put DIR t k 1 --ttl 30").fails(2, "unit");
    for (String command :
        List.of("delete DIR t k", "drop DIR t", "index DIR t --sorted a:long", "tables DIR")) {
      shell.run(command).fails(1, "no Tridex store");
    }
    assertThat(shell.directory()).doesNotExist();
  }

  @Test
  void valuesAreTypedAsTheirCodecShowsThem() {
    try (Store store = Store.open(shell.directory())) {
      store.table("text", KeyType.LONG, Codec.STRING);
      store.table("count", KeyType.STRING, Codec.LONG);
      store.table("raw", KeyType.BYTES, Codec.BYTES);
    }
    shell.pipe("two\nlines\n", "put DIR text 7 - --ttl 2h").ok();
    shell.run("put DIR text seven x").fails(2, "not a valid long");
    shell.run("put DIR count k 12").ok();
    shell.run("put DIR count k twelve").fails(1, "not a valid long");
    shell.run("put DIR raw \\x01 a\\xff").ok();
    shell.pipe("a\n", "put DIR raw \\x02 -").ok();
    assertThat(shell.run("query DIR count --where value>9 --sum value").ok()).isEqualTo("12\n");
    try (Store store = Store.open(shell.directory())) {
      Table<Long, String> text = store.table("text", KeyType.LONG, Codec.STRING);
      assertThat(text.get(7L)).isEqualTo("two\nlines");
      assertThat(Duration.between(Instant.now(), text.expiresAt(7L)))
          .isBetween(Duration.ofMinutes(110), Duration.ofMinutes(121));
      assertThat(store.rawTable("raw").get(new byte[] {1})).containsExactly('a', -1);
      assertThat(store.rawTable("raw").get(new byte[] {2})).containsExactly('a', '\n');
    }
  }

  @Test
  void deleteTellsOfMissingKeysAndDeletesTheOthers() {
    shell.pipe("a\nw\nx\ny\nz\n", "import DIR t -").ok();
    shell.run("delete DIR t 1 x").fails(2, "not a valid long");
    shell.run("delete DIR t 1 1 2").fails(0, "Deleted 2 records.");
    shell.run("delete DIR t 2 3").fails(1, "Deleted 1 record.", "no key '2'");
    assertThat(shell.run("export DIR t --format csv").ok()).isEqualTo("key,a\n4,z\n");
    shell.run("drop DIR t").fails(0, "with 1 record");
    shell.run("drop DIR t").fails(1, "no table 't'");
  }

  @Test
  void anIndexTakesItsTypeFromEveryRecordAndNeverFromNone() {
    String rows =
        """
        {"n":1,"Unit Price":1,"on":true,"day":"2026-01-02","zip":"123","mixed":1,"none":null,"o":{"id":1}}
        {"n":[2,3],"Unit Price":1.5,"on":null,"day":"2026-01-03","zip":"2026-01-02","mixed":"x"}
        """;
    shell.pipe(rows, "import DIR t -").ok();
    shell
        .run(
            "index DIR t --sorted n --sorted unit_price --hashed on --sorted day,zip --sorted @key")
        .ok();
    shell.run("index DIR t --sorted mixed").fails(1, "both '1' and '\"x\"'");
    shell.run("index DIR t --sorted none").fails(1, "no record has a value");
    shell.run("index DIR t --sorted o").fails(1, "holds an object");
    shell.run("index DIR t --sorted nn").fails(1, "has a field 'nn'", "'o.id'");
    shell.run("index DIR t --sorted n:number").fails(2, "not a type");
    shell
        .run("index DIR t --sorted later:int --sum o.id --unique --name l")
        .fails(0, "No record has a field 'later' yet");
    assertThat(shell.run("tables DIR").ok())
        .isEqualTo(
            """
            table t: 2 records, long keys, json values
              index n: sorted, long, over n
              index Unit Price: sorted, decimal, over Unit Price
              index day,zip: sorted, tuple(date,string), over day, zip
              index @key: sorted, long, over the key
              index on: hashed, boolean, over on
              index l: unique sorted, int, over later, summing o.id
            """);
  }

  @Test
  void anIndexIsReplacedInOneCommitOrNotAtAll() {
    shell.pipe("a,b\nx,1\nx,2\n", "import DIR t - --hashed a").ok();
    shell.run("index DIR t --hashed a").fails(0, "already has");
    shell.run("index DIR t --sorted a").fails(1, "--drop 'a'");
    shell.run("index DIR t --drop a --sorted a --unique").fails(1, "'x'");
    assertThat(shell.run("tables DIR").ok()).contains("a: hashed");
    shell.run("index DIR t --drop a --sorted a").ok();
    assertThat(shell.run("tables DIR").ok()).contains("a: sorted");
    shell.run("index DIR t --drop b").fails(1, "no index 'b'");
    shell.run("index DIR t --hashed a --sum b").fails(2, "sorted");
    shell.run("index DIR t --sorted a --sorted b --unique").fails(2, "just one");
  }

  @Test
  void batchesSayHowFarTheyGot() {
    shell
        .pipe("id\na\nb\nc\nd\ne\nA\n", "import DIR t - --key id:string_ignore_case --batch 2")
        .fails(1, "Line 7: the key 'A' is also on line 2", "first 4 rows, up to the one on line 5");
    assertThat(shell.run("query DIR t --count").ok()).isEqualTo("4\n");
  }

  @Test
  void helpTellsOfACommandAsItsFlagDoes() {
    assertThat(shell.run("help index").ok())
        .contains("--unique")
        .isEqualTo(shell.run("index --help").ok());
    assertThat(shell.run("help").ok()).contains("delete", "tables");
    shell.run("help remove").fails(2, "no command 'remove'", "delete");
  }
}
