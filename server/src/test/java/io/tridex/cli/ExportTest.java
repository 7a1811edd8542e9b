package io.tridex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.cli.internal.text.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportTest extends WithShell {
  @Test
  void jsonIsOneArrayThatImportsBack() {
    shell.pipe("{\"a\":1.50}\n[]\n", "import DIR t -").ok();
    String json = shell.run("export DIR t --format json").ok();
    assertThat(json)
        .isEqualTo("[\n{\"key\":1,\"value\":{\"a\":1.50}},\n{\"key\":2,\"value\":[]}\n]\n");
    shell.pipe(json, "import DIR copy -").ok();
    assertThat(shell.run("export DIR copy --format json").ok()).isEqualTo(json);
    shell.run("delete DIR t 1 2").ok();
    assertThat(shell.run("export DIR t --format json").ok()).isEqualTo("[]\n");
  }

  @ParameterizedTest
  @CsvSource({
    "t.csv.gz,'',csv",
    "T.JSON.GZ,'',json",
    "t.gz,'',jsonl",
    "t.csv,--gzip --format json,json"
  })
  void theNameOrAFlagGivesTheFormatAndGzip(String name, String flags, String format)
      throws IOException {
    shell.pipe("a\né\n", "import DIR t -").ok();
    Path file = Files.writeString(scratch.resolve(name), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    assertThat(shell.run("export DIR t " + flags, "--output", file).ok()).isEmpty();
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      assertThat(new String(in.readAllBytes(), UTF_8))
          .isEqualTo(shell.run("export DIR t --format", format).ok());
    }
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void gzipGoesToAPipeButNotToAScreen() throws IOException {
    shell.pipe("a\nx\n", "import DIR t -").ok();
    for (boolean screen : List.of(true, false)) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      PrintStream err = new PrintStream(OutputStream.nullOutputStream(), true, UTF_8);
      Terminal terminal = new Terminal(InputStream.nullInputStream(), out, err, screen, false);
      assertThat(Main.run(terminal, "export", shell.directory().toString(), "t", "--gzip"))
          .isEqualTo(screen ? 2 : 0);
      if (!screen) {
        assertThat(new GZIPInputStream(new ByteArrayInputStream(out.toByteArray())))
            .hasContent("{\"key\":1,\"value\":{\"a\":\"x\"}}");
      }
    }
  }

  @Test
  void aFileIsNotWrittenIntoTheStoreOrNowhere() {
    shell.pipe("a\nx\n", "import DIR t -").ok();
    shell.run("export DIR t --output", shell.directory().resolve("out")).fails(2, "outside");
    shell.run("export DIR t --output", scratch.resolve("no/out")).fails(1, "does not exist");
    shell.run("export DIR t --output", scratch).fails(1, "Cannot write");
  }
}
