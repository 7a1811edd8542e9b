package io.tridex.server;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.epoll.Epoll;
import io.tridex.Store;
import io.tridex.server.internal.session.ClientLimits;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class GuardsTest {
  private static final ClientLimits SMALL =
      new ClientLimits(2, 1 << 20, 8 << 20, Duration.ofMinutes(5));

  @TempDir Path directory;

  @Test
  void strangersMayOnlyAuthenticate() throws IOException {
    try (Served served = new Served(Store.inMemory(), Served.ANY_PORT.password("pw"))) {
      Wire client = served.connect();
      assertThat(client.ask("SET a 1")).startsWith("-NOAUTH");
      assertThat(client.ask("HELLO 3")).startsWith("-NOAUTH");
      assertThat(client.ask("AUTH p")).startsWith("-WRONGPASS");
      client.send("AUTH pw\r\n" + Wire.frame("SET", "a", "x".repeat(20_000)) + "RESET\r\n*11\r\n");
      assertThat(client.read() + client.read() + client.read()).isEqualTo("+OK+OK+RESET");
      Wire greedy = served.connect();
      greedy.send("*2\r\n$16385\r\n");
      assertThat(greedy.rest()).endsWith("unauthenticated bulk length\r\n");
      assertThat(served.connect().ask("a b c d e f g h i j k")).endsWith("multibulk length");
    }
  }

  @Test
  void badPlacesAreRefused() throws IOException {
    Path file = Files.writeString(directory.resolve("file"), "mine");
    try (Served served = new Served()) {
      // An address reserved for documentation, refused before any socket is opened.
      assertRefused(served, Served.ANY_PORT.bind("192.0.2.1"), "needs a password");
      assertRefused(
          served, Served.ANY_PORT.port(served.server.port()), "Cannot listen on 127.0.0.1");
      assertRefused(served, Served.ANY_PORT.socket(file), "not a socket");
      assertRefused(served, Served.ANY_PORT.tls(file, file), "Cannot set up TLS");
    }
    assertThat(file).hasContent("mine");
  }

  @Test
  void aUnixSocketIsPrivateAndReplacesOnlyAStaleOne() throws IOException {
    Path path = directory.resolve("s");
    UnixDomainSocketAddress address = UnixDomainSocketAddress.of(path);
    ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address).close();
    ServerOptions options = ServerOptions.defaults().noTcp().socket(path);
    try (Served served = new Served(Store.inMemory(), options);
        SocketChannel client = SocketChannel.open(address)) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
          .isEqualTo("rw-------");
      assertRefused(served, options, "another server");
      Channels.newOutputStream(client).write("INCR n\n".repeat(20_000).getBytes(US_ASCII));
      if (Epoll.isAvailable()) {
        client.shutdownOutput();
      } else {
        client.write(US_ASCII.encode("QUIT\n"));
      }
      assertThat(new String(Channels.newInputStream(client).readAllBytes(), US_ASCII))
          .contains(":20000\r\n");
    }
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void transactionsAndClientsAreBounded() throws IOException {
    try (Served served = new Served(Store.inMemory(), Served.ANY_PORT, SMALL)) {
      Wire client = served.connect();
      String value = "x".repeat(600_000);
      client.call("SET", "big", value);
      client.ask("MULTI");
      client.call("SET", "a", value);
      assertThat(client.call("SET", "b", value)).contains("exceed the limit");
      assertThat(client.ask("EXEC")).startsWith("-EXECABORT");
      List.of("MULTI", "SET a 1", "GET big", "GET big").forEach(client::ask);
      assertThat(client.ask("EXEC")).startsWith("-EXECABORT").contains("replies");
      assertThat(client.ask("EXISTS a b")).isEqualTo(":0");
      assertThat(client.ask("MGET" + " big".repeat(20))).hasSize(20 * (600_000 + 4));
      assertThat(served.connect().ask("PING")).isEqualTo("+PONG");
      assertThat(served.connect().rest()).isEqualTo("-ERR max number of clients reached\r\n");
    }
  }

  @Test
  @Timeout(60)
  void aClientThatNeverReadsIsPausedAndThenDropped() throws Exception {
    ClientLimits impatient = new ClientLimits(2, 1 << 20, 64 << 20, Duration.ofMillis(200));
    try (Served served = new Served(Store.inMemory(), Served.ANY_PORT, impatient)) {
      Wire deaf = served.connect();
      deaf.call("SET", "big", "x".repeat(500_000));
      deaf.send("GET big\n".repeat(1000) + "SET reached 1\n");
      Wire other = served.connect();
      while (!other.ask("INFO clients").contains("connected_clients:1\r")) {
        Thread.sleep(20);
      }
      assertThat(other.ask("EXISTS reached")).isEqualTo(":0");
      assertThat(other.ask("INFO")).contains("mem_clients_normal:0", "evicted_clients:0");
    }
  }

  @Test
  void backupsGoWhereTheOperatorSaid() throws IOException {
    Path backups = directory.resolve("backups");
    try (Served served =
        new Served(
            Store.open(directory.resolve("data")), Served.ANY_PORT.backupDirectory(backups))) {
      Wire client = served.connect();
      client.ask("SET a 1");
      assertThat(client.ask("TD.BACKUP /elsewhere")).startsWith("-ERR wrong number");
      Path copy = Path.of(client.ask("TD.BACKUP").replace("'", ""));
      assertThat(client.ask("TD.BACKUP"))
          .contains(backups.toString())
          .isNotEqualTo("'" + copy + "'");
      try (Store store = Store.open(copy)) {
        assertThat(store.rawTable("default").size()).isEqualTo(1);
      }
    }
  }

  private static void assertRefused(Served served, ServerOptions options, String reason) {
    assertThatThrownBy(() -> Server.start(served.store, options).close())
        .hasMessageContaining(reason);
  }
}
