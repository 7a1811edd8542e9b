package io.tridex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.cli.internal.text.JsonText;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** CSV has no types, so each column here keeps to one, and text has a word somewhere. */
class CsvRoundTripTest extends WithImports {
  private static final List<String> PIECES =
      List.of(
          "'",
          "'",
          "=",
          "+",
          "-",
          "@",
          "\uff1d",
          " ",
          "\u00a0",
          "\t",
          "\r",
          "\n",
          "\"",
          ",",
          ", ",
          ";",
          "|",
          "#",
          "0",
          "5",
          "1.5",
          "4930123",
          "a",
          "é",
          "true",
          "2026-01-15",
          "😀");
  private static final List<String> NAMES =
      List.of("name", "=sum", "-x", "'=y", "'z", "@at", "+", "a,b", "c;d", "e|f", "say \"hi\"");
  private static final List<Function<Random, String>> TYPES =
      List.of(
          random -> String.valueOf(random.nextLong() >> random.nextInt(64)),
          random -> pick(random, List.of("-1.50", "1.234", "-2e-3", "-1.5E+7", "0", "null")),
          random -> pick(random, List.of("true", "false")),
          random -> "\"2026-0%s-0%s\"".formatted(random.nextInt(1, 10), random.nextInt(1, 10)));

  @Test
  void anExportImportsBackUnchanged() {
    for (int seed = 0; seed < 60; seed++) {
      Shell fresh = new Shell(scratch.resolve("store" + seed));
      String rows = table(new Random(seed));
      fresh.pipe(rows, "import DIR t - --format jsonl").ok();
      String csv = fresh.run("export DIR t --format csv --no-key").ok();
      Shell.Result back = fresh.pipe(csv, "import DIR back -");
      assertThat(back.code()).as("seed %s: %s%s", seed, csv, back.err()).isZero();
      assertThat(
              fresh.run("export DIR back").ok().replaceAll("(?m)^\\{\"key\":\\d,\"value\":|}$", ""))
          .as("seed %s: %s", seed, csv)
          .isEqualTo(rows);
    }
  }

  private static String table(Random random) {
    List<String> unused = new ArrayList<>(NAMES);
    List<StringJoiner> rows = new ArrayList<>();
    for (int left = random.nextInt(1, 6); left > 0; left--) {
      rows.add(new StringJoiner(",", "{", "}\n"));
    }
    for (int column = 0, width = random.nextInt(1, 5); column < width; column++) {
      String name = JsonText.quote(unused.remove(random.nextInt(unused.size())));
      boolean text = column == 0 || random.nextBoolean();
      Function<Random, String> type = pick(random, TYPES);
      for (int row = 0; row < rows.size(); row++) {
        // A row that is all blank is no row, and a column of nothing but null has no type.
        String value = text ? text(random, column == 0 || row == 0) : type.apply(random);
        rows.get(row).add(name + ":" + (row == 0 && value.equals("null") ? "0" : value));
      }
    }
    return String.join("", rows.stream().map(StringJoiner::toString).toList());
  }

  private static String text(Random random, boolean withWord) {
    StringBuilder text = new StringBuilder();
    for (int left = random.nextInt(5); left > 0; left--) {
      text.append(pick(random, PIECES));
    }
    return JsonText.quote(text + (withWord ? "w" : ""));
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  @Test
  void guardedKeysAndPhoneNumbersComeBackWithANote() {
    load("id,text~a,-~=b,+4930123", "--key", "id").ok();
    String csv = shell.run("export DIR t --format csv --no-key").ok();
    assertThat(csv).isEqualTo("id,text\na,-\n'=b,'+4930123\n");
    assertThat(notes(shell.pipe(csv, "import DIR u - --key id"))).contains("--verbatim");
    assertThat(shell.run("export DIR u").ok()).isEqualTo(shell.run("export DIR t").ok());
  }

  @Test
  void guardedAmountsStayTextAndTheFirstReleasesHyphenLosesItsGuard() {
    load("text~'+5.50~'+6.25~'-").ok();
    assertThat(values()).containsExactly("{text:\"+5.50\"}", "{text:\"+6.25\"}", "{text:\"-\"}");
  }

  @Test
  void otherApostrophesAreKept() {
    assertThat(notes("text~'=a", "--verbatim")).isEmpty();
    assertThat(notes("text~'=b~=c")).contains("kept");
    assertThat(notes("text~'tis")).isEmpty();
    assertThat(values())
        .containsExactly("{text:\"'=a\"}", "{text:\"'=b\"}", "{text:\"=c\"}", "{text:\"'tis\"}");
  }

  @Test
  void semicolonsInQuotedCellsDoNotChooseTheDelimiter() {
    load("id,\"c;d\"~1,\"x;y\"").ok();
    assertThat(values()).containsExactly("{id:1,c;d:\"x;y\"}");
  }

  @Test
  void theLinesOfAQuotedCellDoNotChooseTheDelimiter() {
    load("id,text~1,\"a~\tb~\tc~\td~\te\"").ok();
    assertThat(values()).containsExactly("{id:1,text:\"a\\n\\tb\\n\\tc\\n\\td\\n\\te\"}");
  }
}
