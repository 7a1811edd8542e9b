package example.served;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Store;
import io.tridex.server.Server;
import io.tridex.server.ServerOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Serves a store over TCP, a Unix socket and TLS, and prints what its own clients are told. */
public final class Served {
  private Served() {}

  /** Takes a directory to work in, and one with a certificate. */
  public static void main(String[] args) throws IOException, GeneralSecurityException {
    Path socket = Path.of(args[0], "socket");
    Path keys = Path.of(args[1]);
    ServerOptions anyPort = ServerOptions.defaults().port(0);
    ServerOptions tls = anyPort.tls(keys.resolve("certificate.pem"), keys.resolve("key.pem"));
    try (Store store = Store.open(Path.of(args[0], "served"));
        Server plain = Server.start(store, anyPort.socket(socket));
        Server secure = Server.start(store, tls);
        Socket overTcp = new Socket("127.0.0.1", plain.port());
        SocketChannel overUnix = SocketChannel.open(UnixDomainSocketAddress.of(socket));
        Socket overTls =
            trusting(keys).getSocketFactory().createSocket("127.0.0.1", secure.port())) {
      talk(
          "tcp",
          "TD.CREATE t\nTD.INDEX t n SORTED ON n long\nTD.PUT t a '{\"n\":7}'\n",
          overTcp.getInputStream(),
          overTcp.getOutputStream());
      talk(
          "unix",
          "TD.INCRBY t a n 1\n",
          Channels.newInputStream(overUnix),
          Channels.newOutputStream(overUnix));
      try (Socket another = new Socket("127.0.0.1", plain.port())) {
        talk("info", "INFO server\n", another.getInputStream(), another.getOutputStream());
      }
      talk("tls", "TD.RANGE t n EQ 8\n", overTls.getInputStream(), overTls.getOutputStream());
    }
    Path mappings = Path.of("/proc/self/maps");
    System.out.println(
        "own epoll: "
            + (Files.exists(mappings)
                && Files.readString(mappings).matches("(?s).* r-xp [^\n]*libio_tridex.*")));
    // What a kill would leave now.
    System.out.println(
        "temporary files: "
            + List.of(Path.of(System.getProperty("java.io.tmpdir")).toFile().list()));
  }

  private static void talk(String way, String commands, InputStream in, OutputStream out)
      throws IOException {
    out.write((commands + "QUIT\n").getBytes(UTF_8));
    System.out.println(
        way + ": " + new String(in.readAllBytes(), UTF_8).replace("\r\n", " ").trim());
  }

  private static SSLContext trusting(Path keys) throws IOException, GeneralSecurityException {
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(KeyStore.getInstance(keys.resolve("keys").toFile(), "secret".toCharArray()));
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }
}
