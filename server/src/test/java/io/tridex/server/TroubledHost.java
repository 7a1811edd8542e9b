package io.tridex.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Durability;
import io.tridex.Options;
import io.tridex.Store;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** An application with a server, which uses up its heap or its descriptors when it is told to. */
final class TroubledHost {
  private static final long SHORTAGE_NANOS = 700_000_000;

  private static volatile Object[] hoard;

  private TroubledHost() {}

  public static void main(String[] args) throws Exception {
    BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    Options options = Options.defaults().durability(Durability.ASYNC).cacheBytes(4 << 20);
    Store store = Store.open(Path.of(args[0]), options);
    // The JVM ends only if closing the server has ended its threads. The store's are daemons.
    try (Server server = Server.start(store, Served.ANY_PORT)) {
      // As any application has, since a logger cannot set itself up without descriptors.
      System.getLogger("host").log(System.Logger.Level.INFO, "Started");
      System.out.println(server.port());
      for (String order = orders.readLine(); order != null; order = orders.readLine()) {
        if (order.equals("heap")) {
          hoardHeap();
        } else {
          hoardDescriptors();
        }
        System.out.println("over");
      }
    }
  }

  /** Goes on taking what others free, so that they fail at many different points. */
  private static void hoardHeap() {
    long start = System.nanoTime();
    boolean full = false;
    int size = 1 << 16;
    while (!full || System.nanoTime() - start < SHORTAGE_NANOS) {
      try {
        Object[] link = new Object[size];
        link[0] = hoard;
        hoard = link;
      } catch (OutOfMemoryError e) {
        if (size == 1 && !full) {
          full = true;
          start = System.nanoTime();
        }
        size = Math.max(1, size / 16);
      }
    }
    hoard = null;
  }

  private static void hoardDescriptors() throws IOException, InterruptedException {
    List<FileInputStream> files = new ArrayList<>();
    long start = System.nanoTime();
    while (System.nanoTime() - start < SHORTAGE_NANOS) {
      try {
        files.add(new FileInputStream("/dev/null"));
      } catch (IOException e) {
        Thread.sleep(1);
      }
    }
    for (FileInputStream file : files) {
      file.close();
    }
  }
}
