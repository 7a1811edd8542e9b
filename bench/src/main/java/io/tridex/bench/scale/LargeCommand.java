package io.tridex.bench.scale;

import io.tridex.bench.run.Arguments;
import io.tridex.bench.run.Jvm;
import io.tridex.bench.run.Scratch;
import io.tridex.bench.run.Setting;
import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Takes a large table through its life, each step in a new JVM with a small heap. */
@Command(
    name = "large",
    description = "Loads, queries, kills, reopens and indexes a large table in a small heap.",
    sortOptions = false,
    showDefaultValues = true)
final class LargeCommand implements Callable<Integer> {
  @Option(names = "--records", paramLabel = "N", description = "Records to load.")
  private String records = "10000000";

  @Option(names = "--heap", paramLabel = "SIZE", description = "The -Xmx of each step.")
  private String heap = "256m";

  @Option(names = "--kills", paramLabel = "N", description = "Times to kill a writer and reopen.")
  private int kills = 3;

  @Option(names = "--seconds", paramLabel = "SECONDS", description = "How long each writer lives.")
  private double seconds = 5;

  @Option(names = "--out", paramLabel = "DIR", description = "Holds the store meanwhile.")
  private Path out = Arguments.defaultOutput();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Setting setting = Arguments.setting(records, heap);
    Duration life = Arguments.duration("--seconds", seconds);
    Arguments.positive("--kills", kills);
    try (Scratch scratch = new Scratch(out)) {
      System.out.println(setting + ", default options");
      Path store = scratch.path().resolve("store");
      boolean ok =
          run(LargeStep.LOAD, setting, store, 0) && run(LargeStep.REOPEN, setting, store, 0);
      long updates = 0;
      for (int kill = 0; ok && kill < kills; kill++) {
        updates = killWriter(setting, store, updates, life);
        ok = run(LargeStep.RECOVER, setting, store, updates);
      }
      return ok && run(LargeStep.INDEX, setting, store, updates) ? 0 : 1;
    }
  }

  private static ProcessBuilder command(LargeStep step, Setting setting, Path store, long updates) {
    StoreKind tridex = StoreKind.TRIDEX;
    return Jvm.command(
        Jvm.flags(setting, tridex),
        tridex,
        LargeStep.class,
        step,
        store,
        setting.records(),
        updates);
  }

  private static boolean run(LargeStep step, Setting setting, Path store, long updates)
      throws IOException, InterruptedException {
    Process process = command(step, setting, store, updates).start();
    process.getInputStream().transferTo(System.out);
    int status = process.waitFor();
    if (status != 0) {
      System.err.println("Step " + step + " failed with status " + status);
    }
    return status == 0;
  }

  /** Returns the number of updates that the store had confirmed when its writer was killed. */
  private static long killWriter(Setting setting, Path store, long updates, Duration life)
      throws IOException, InterruptedException {
    Path confirmed = store.resolveSibling("confirmed");
    Process writer =
        command(LargeStep.WRITE, setting, store, updates)
            .redirectOutput(confirmed.toFile())
            .start();
    try {
      while (writer.isAlive() && Files.size(confirmed) == 0) {
        Thread.sleep(10);
      }
      if (writer.waitFor(life.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new IOException("The writer ended by itself with status " + writer.exitValue());
      }
    } finally {
      writer.destroyForcibly().waitFor();
    }
    String text = Files.readString(confirmed);
    // The kill may have cut the last line short.
    return text.substring(0, text.lastIndexOf('\n'))
        .lines()
        .mapToLong(Long::parseLong)
        .max()
        .orElseThrow();
  }
}
