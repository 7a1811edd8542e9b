package io.tridex.bench.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tridex.bench.stores.Access;
import io.tridex.bench.stores.Adapter;
import io.tridex.bench.stores.Session;
import io.tridex.bench.stores.StoreKind;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;

/** The time from starting a JVM until it has opened a loaded store and read one record. */
public final class FirstRead {
  private static final int REPEATS = 3;
  private static final String DONE = "read";

  private FirstRead() {}

  /** Takes the name of a {@link StoreKind} and its directory. */
  public static void main(String[] arguments) throws Exception {
    try (Adapter adapter =
            StoreKind.valueOf(arguments[0]).open(Path.of(arguments[1]), Access.SERIAL);
        Session session = adapter.session()) {
      requireNonNull(session.get(0));
      System.out.println(DONE);
    }
  }

  static Figure millis(Setting setting, StoreKind store, Path directory)
      throws IOException, InterruptedException {
    double[] millis = new double[REPEATS];
    for (int i = 0; i < REPEATS; i++) {
      long start = System.nanoTime();
      Process process =
          Jvm.command(
                  Jvm.steadyFlags(setting, store), store, FirstRead.class, store.name(), directory)
              .start();
      try (BufferedReader output = process.inputReader(UTF_8)) {
        boolean read = output.lines().anyMatch(DONE::equals);
        millis[i] = (System.nanoTime() - start) / 1e6;
        if (process.waitFor() != 0 || !read) {
          throw new IOException("The JVM ended with status " + process.exitValue());
        }
      }
    }
    return Figure.meanOf(millis);
  }
}
