package io.tridex.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.Server;
import io.tridex.server.ServerOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class UpkeepTest extends WithShell {
  @Test
  void onlyImportsCreateAStore() {
    for (String command :
        List.of(
            "get DIR t k",
            "query DIR t",
            "export DIR t",
            "stats DIR",
            "verify DIR",
            "compact DIR")) {
      shell.run(command).fails(1, "no Tridex store");
    }
    assertThat(shell.directory()).doesNotExist();
  }

  @Test
  void aBackupHoldsTheRecordsAfterCompaction() {
    shell.pipe("a\nx\n", "import DIR t -").ok();
    shell.run("compact DIR").ok();
    Shell copy = new Shell(scratch.resolve("copy"));
    shell.run("backup DIR", copy.directory()).ok();
    assertThat(copy.run("verify DIR").ok()).isEqualTo("ok: 1 record\n");
    assertThat(copy.run("stats DIR").ok()).contains("table t: 1 record, long keys, json values");
  }

  @Test
  void aTableWithEnumKeysSumsAndMovesIsShownAsItIs() {
    try (Store store = Store.open(shell.directory())) {
      Table<DayOfWeek, String> days =
          store.table(
              "days",
              KeyType.ofEnum(DayOfWeek.class),
              Codec.JSON,
              Index.<String, Long>sorted("n", KeyType.LONG).summing("cents"));
      days.put(DayOfWeek.MONDAY, "{\"n\":1,\"cents\":5}");
      days.put(DayOfWeek.FRIDAY, "{\"n\":2,\"cents\":7}");
      days.moveBefore(DayOfWeek.FRIDAY, DayOfWeek.MONDAY);
    }
    assertThat(shell.run("stats DIR").ok()).contains("enum keys", "over n, summing cents");
    assertThat(shell.run("get DIR days FRIDAY").ok()).contains("7");
    assertThat(shell.run("query DIR days").ok()).containsSubsequence("FRIDAY", "MONDAY");
  }

  @Test
  void damageIsReportedAndTheRestIsSalvaged() throws IOException {
    shell.pipe("a\nkept\n", "import DIR t -").ok();
    shell.pipe("a\nVICTIM\n", "import DIR t -").ok();
    shell.pipe("a\nlater\n", "import DIR t -").ok();
    try (Stream<Path> files = Files.walk(shell.directory())) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String bytes = Files.readString(file, ISO_8859_1);
        Files.writeString(file, bytes.replace("VICTIM", "victim"), ISO_8859_1);
      }
    }
    shell.run("verify DIR").fails(1, "tridex salvage");
    Shell rescued = new Shell(scratch.resolve("rescued"));
    shell.run("salvage DIR", rescued.directory()).fails(1, "Saved");
    assertThat(rescued.run("export DIR t").ok()).contains("kept").doesNotContain("victim");
  }

  @Test
  void aServedStoreIsBackedUpThroughItsServer() throws IOException {
    shell.pipe("a\nx\n", "import DIR t -").ok();
    Path secret = Files.writeString(scratch.resolve("secret"), "sesame\n");
    ServerOptions options =
        ServerOptions.defaults()
            .port(0)
            .password("sesame")
            .backupDirectory(scratch.resolve("backups"));
    try (Store store = Store.open(shell.directory());
        Server server = Server.start(store, options)) {
      shell.run("backup DIR", scratch.resolve("copy")).fails(1, "tridex backup --port");
      shell.run("backup --port", server.port()).fails(1, "password");
      String path = shell.run("backup --port", server.port(), "--password-file", secret).ok();
      assertThat(new Shell(Path.of(path.strip())).run("get DIR t 1").ok()).contains("\"x\"");
    }
  }
}
