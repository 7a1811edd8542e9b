package io.tridex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.function.Predicate;

/** A listener on loopback that stands in for a server, or in the way to one. */
final class Relay implements AutoCloseable {
  interface Behaviour {
    void serve(Socket client) throws IOException;
  }

  private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());

  Relay(Behaviour behaviour) throws IOException {
    background(
        () -> {
          while (!listener.isClosed()) {
            Socket client = listener.accept();
            background(
                () -> {
                  try (client) {
                    behaviour.serve(client);
                  }
                });
          }
        });
  }

  /** Sends these bytes whatever it is asked, and then listens. */
  static Relay answering(String replies) throws IOException {
    return new Relay(
        client -> {
          client.getOutputStream().write(replies.getBytes(UTF_8));
          client.getInputStream().transferTo(OutputStream.nullOutputStream());
        });
  }

  /** Passes all on, but hangs up in place of the first piece that passes the test, either way. */
  static Relay to(int port, Predicate<String> cut) throws IOException {
    return new Relay(
        client -> {
          try (Socket server = new Socket(InetAddress.getLoopbackAddress(), port)) {
            background(() -> pass(client, server, cut));
            pass(server, client, cut);
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private static void pass(Socket from, Socket to, Predicate<String> cut) throws IOException {
    try (to) {
      byte[] piece = new byte[1 << 16];
      int length = from.getInputStream().read(piece);
      while (length > 0 && !cut.test(new String(piece, 0, length, UTF_8))) {
        to.getOutputStream().write(piece, 0, length);
        length = from.getInputStream().read(piece);
      }
    }
  }

  private interface Work {
    void run() throws IOException;
  }

  private static void background(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException e) {
                // One side has hung up, which ends this work.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
