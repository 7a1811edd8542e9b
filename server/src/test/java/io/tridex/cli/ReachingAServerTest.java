package io.tridex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Store;
import io.tridex.server.Server;
import io.tridex.server.ServerOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReachingAServerTest extends WithShell {
  private static final String HELLO = "*2\r\n$6\r\nserver\r\n$6\r\ntridex\r\n";
  private static final ServerOptions ANY_PORT = ServerOptions.defaults().port(0);

  @Test
  void flagsThatNameNoOneServerAreRefused() {
    shell.run("get DIR t k --port 1").fails(2, "leave out DIR");
    shell.run("get --host localhost t k").fails(2, "--port");
    shell.run("get --port 1 --socket s t k").fails(2, "either");
    shell.run("get --socket s --tls t k").fails(2, "TLS is for --port");
    shell.run("get DIR t k --tls").fails(2, "--port");
    shell.run("get DIR t -- --port").fails(1, "no Tridex store");
  }

  @Test
  void whatIsNotThisReleaseOfTridexIsNamed() throws IOException {
    shell.run("tables --socket", scratch.resolve("none")).fails(1, "Cannot talk", "running there?");
    failsAgainst("HTTP/1.1 400 Bad Request\r\n\r\n", "not a Tridex server");
    failsAgainst("*2\r\n$6\r\nserver\r\n$5\r\nredis\r\n", "'redis', not a Tridex server");
    failsAgainst("*1\r\n".repeat(100_000), "not a Tridex server");
    failsAgainst("-ERR max number of clients reached\r\n", "max number of clients");
    failsAgainst(HELLO + "*1\r\n*-1\r\n", "release 1.0.0");
    failsAgainst("", "no answer in 5 seconds");
    try (Relay old = Relay.answering(HELLO + "$4\r\ncopy\r\n")) {
      assertThat(shell.run("backup --port", old.port()).ok()).isEqualTo("copy\n");
    }
  }

  private void failsAgainst(String replies, String message) throws IOException {
    try (Relay other = Relay.answering(replies)) {
      shell.run("tables --port", other.port()).fails(1, message);
    }
  }

  @Test
  void aRefusalOfAllWritesIsPassedOn() throws IOException {
    String limits = "*4\r\n+client-query-buffer-limit\r\n+9999\r\n+proto-max-bulk-len\r\n+9999\r\n";
    String greeting = HELLO + "*1\r\n*0\r\n";
    // The same bytes serve the first look, which reads only the greeting.
    try (Relay follower =
        Relay.answering(
            greeting + "*0\r\n" + limits + "+OK\r\n-READONLY This is a follower.\r\n")) {
      shell
          .run("put t k 1 --port", follower.port())
          .fails(1, "The server refused: READONLY This is a follower.");
    }
  }

  @Test
  void thePasswordMustBeRight() throws IOException {
    Path secret = Files.writeString(scratch.resolve("secret"), "sésame\r\n");
    Path wrong = Files.writeString(scratch.resolve("wrong"), "guess");
    try (Store store = Store.inMemory();
        Server server = Server.start(store, ANY_PORT.password("sésame"))) {
      Shell remote = shell.through("--port", server.port());
      remote.run("tables DIR").fails(1, "wants its password", "TRIDEX_PASSWORD");
      remote.run("tables DIR --password-file", wrong).fails(1, "password is wrong");
      remote.run("tables DIR --password-file", scratch.resolve("no")).fails(1, "no file");
      remote.run("put DIR t k 1 --password-file", secret).ok();
      assertThat(store.rawTable("t").size()).isOne();
    }
  }

  @Test
  void tlsChecksTheCertificateAndTheName() throws Exception {
    ServerOptions options = secured("ours").backupDirectory(scratch.resolve("backups"));
    var unused = secured("theirs");
    Path ours = scratch.resolve("ours.crt");
    try (Store store = Store.open(shell.directory());
        Server secure = Server.start(store, options);
        Store other = Store.inMemory();
        Server plain = Server.start(other, ANY_PORT)) {
      Shell remote = shell.through("--port", secure.port(), "--host", "localhost");
      remote.run("put DIR t k 1 --tls-ca", ours).ok();
      assertThat(Path.of(remote.run("backup DIR --tls-ca", ours).ok().strip())).isDirectory();
      remote.run("tables DIR").fails(1, "add --tls");
      remote.run("tables DIR --tls").fails(1, "not trusted", "--tls-ca");
      remote.run("tables DIR --tls-ca", scratch.resolve("theirs.crt")).fails(1, "not trusted");
      remote.run("tables DIR --tls-ca", scratch.resolve("ours.key")).fails(1, "PEM certificates");
      shell.run("tables --port", secure.port(), "--tls-ca", ours).fails(1, "for another name");
      shell.run("tables --port", plain.port(), "--tls-ca", ours).fails(1, "leave out --tls");
    }
  }

  private ServerOptions secured(String name) throws Exception {
    String flags =
        "-genkeypair -keyalg EC -alias a -dname CN=localhost -storepass secret -keystore ";
    ProcessBuilder keytool = new ProcessBuilder((flags + name).split(" "));
    keytool.command().add(0, Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    assertThat(keytool.directory(scratch.toFile()).start().waitFor()).isZero();
    char[] password = "secret".toCharArray();
    KeyStore keys = KeyStore.getInstance(scratch.resolve(name).toFile(), password);
    return ANY_PORT.tls(
        pem(name + ".crt", "CERTIFICATE", keys.getCertificate("a").getEncoded()),
        pem(name + ".key", "PRIVATE KEY", keys.getKey("a", password).getEncoded()));
  }

  private Path pem(String file, String label, byte[] der) throws IOException {
    return Files.writeString(
        scratch.resolve(file),
        "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
            .formatted(label, Base64.getMimeEncoder().encodeToString(der)));
  }

  @Test
  void aServerThatGoesAwayLeavesNoHalfImportAndNoHalfFile() throws IOException {
    String rows = "a\n" + "some text\n".repeat(20_000) + "LAST\n";
    Path exports = Files.createDirectory(scratch.resolve("exports"));
    Path file = Files.writeString(exports.resolve("t.jsonl"), "good");
    try (Store store = Store.inMemory();
        Server server = Server.start(store, ANY_PORT);
        Relay beforeLast = Relay.to(server.port(), piece -> piece.contains("LAST"));
        Relay atCommit = Relay.to(server.port(), piece -> piece.contains("EXEC"))) {
      shell
          .pipe(rows, "import t - --port", beforeLast.port())
          .fails(1, "Lost the server", "Nothing of");
      shell.pipe(rows, "import t - --port", atCommit.port()).fails(1, "may or may not be stored");
      assertThat(store.tableNames()).containsExactly("default");
      shell
          .pipe(rows, "import t - --batch 5000 --port", beforeLast.port())
          .fails(1, "Lost the server", "first 20,000 rows");
      assertThat(store.rawTable("t").size()).isEqualTo(20_000);
      shell.run("put t 0 \"LAST\" --port", server.port()).ok();
      shell.run("export t --port", beforeLast.port(), "--output", file).fails(1, "Lost the server");
    }
    try (Stream<Path> left = Files.list(exports)) {
      assertThat(left).containsExactly(file);
    }
    assertThat(file).hasContent("good");
  }

  @Test
  void anExportIsOfOneMomentThoughItsRecordsAreReadTwice() throws IOException {
    try (Store store = Store.inMemory();
        Server server = Server.start(store, ANY_PORT)) {
      shell.pipe("a\nFIRST\n" + "x\n".repeat(20_000), "import t - --port", server.port()).ok();
      Predicate<String> meddle =
          piece -> {
            if (piece.contains("FIRST")) {
              store.rawTable("t").put(20_001L, "{\"b\":1}".getBytes(UTF_8));
            }
            return false;
          };
      try (Relay relay = Relay.to(server.port(), meddle)) {
        assertThat(shell.run("export t --format csv --port", relay.port()).ok())
            .startsWith("key,a\n")
            .endsWith("\n20001,x\n");
      }
      assertThat(shell.run("get t 20001 --port", server.port()).ok()).contains("b");
    }
  }

  @Test
  void aLockedDirectoryGivesTheCommandForItsServer() {
    try (Store unused = Store.open(shell.directory())) {
      shell
          .run("query --limit 1 DIR t --where a>'b'")
          .fails(1, "tridex query --port N --limit 1 t --where 'a>'\\''b'\\'''");
      shell.run("compact DIR").fails(1, "stop that first");
    }
  }
}
