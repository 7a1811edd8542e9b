package io.tridex.server;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Store;
import io.tridex.server.internal.session.ClientLimits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A store, its server on a free loopback port, and the clients of one test. */
final class Served implements AutoCloseable {
  static final ServerOptions ANY_PORT = ServerOptions.defaults().port(0);

  final Store store;
  final Server server;
  private final List<Wire> clients = new ArrayList<>();

  Served() {
    this(Store.inMemory(), ANY_PORT);
  }

  Served(Store store, ServerOptions options) {
    this(store, options, ClientLimits.forHeap(1 << 30));
  }

  Served(Store store, ServerOptions options, ClientLimits limits) {
    this.store = store;
    this.server = Server.start(store, options, limits);
  }

  Wire connect() {
    try {
      Wire client = new Wire(server.port());
      clients.add(client);
      return client;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits for what another thread is about to do. */
  static void await(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      assertThat(System.nanoTime() - start)
          .as("nanoseconds waited")
          .isLessThan(SECONDS.toNanos(30));
      LockSupport.parkNanos(200_000);
    }
  }

  @Override
  public void close() throws IOException {
    for (Wire client : clients) {
      client.close();
    }
    server.close();
    store.close();
  }
}
