package io.tridex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeclaredDelimiterTest {
  @TempDir Path directory;

  /** Unicode counts these as line ends, and CSV does not. */
  @ParameterizedTest
  @ValueSource(chars = {'\13', '\f', '\u0085', '\u2028'})
  void aRowThatOnlyStartsLikeExcelsSepLineIsKept(char inCell) {
    Shell shell = new Shell(directory.resolve("store"));

    shell.pipe("sep=|" + inCell + "x|first\na|b|second\n", "import DIR t - --no-header").ok();

    assertThat(shell.run("export DIR t").ok()).contains("first", "second");
  }
}
