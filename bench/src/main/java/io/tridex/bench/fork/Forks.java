package io.tridex.bench.fork;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.bench.report.ReportFiles;
import io.tridex.bench.run.Jvm;
import io.tridex.bench.run.Setting;
import io.tridex.bench.stores.StoreKind;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Runs trials, each in a new JVM, and saves the report after each of their figures. */
public final class Forks {
  /** A trial: its name in messages, and the class and arguments of its JVM. */
  public record Trial(
      Setting setting, StoreKind store, String name, Class<?> main, List<Object> arguments) {
    @Override
    public String toString() {
      return setting + ": " + name + " on " + store;
    }
  }

  private final ReportFiles report;
  private final List<String> extraFlags;

  Forks(ReportFiles report, List<String> extraFlags) {
    this.report = report;
    this.extraFlags = extraFlags;
  }

  /** Runs a trial and reports its figures. Returns whether it ran to its end. */
  public boolean run(Trial trial) throws IOException, InterruptedException {
    return run(trial, reading -> report(trial, reading));
  }

  /** Runs a trial, and hands its figures on. A failure is reported, and does not end the run. */
  public boolean run(Trial trial, Consumer<Reading> readings)
      throws IOException, InterruptedException {
    List<String> flags = Jvm.flags(trial.setting, trial.store);
    flags.addAll(extraFlags);
    long start = System.nanoTime();
    Process jvm = Jvm.command(flags, trial.store, trial.main, trial.arguments.toArray()).start();
    int status;
    try (BufferedReader output = jvm.inputReader(UTF_8)) {
      output
          .lines()
          .forEach(
              line ->
                  Reading.parse(line).ifPresentOrElse(readings, () -> System.err.println(line)));
      status = jvm.waitFor();
    } finally {
      jvm.destroyForcibly();
    }
    String outcome =
        switch (status) {
          case 0 -> "done";
          case Jvm.OUT_OF_HEAP -> "ran out of heap";
          default -> "ended with status " + status;
        };
    System.err.printf(
        Locale.ROOT, "%s: %s (took %.1f s)%n", trial, outcome, (System.nanoTime() - start) / 1e9);
    if (status != 0) {
      report.results().fail(trial + " " + outcome);
      report.save();
    }
    return status == 0;
  }

  /** Puts a figure into the report, in place of any earlier one. */
  public void report(Trial trial, Reading reading) {
    report
        .results()
        .put(trial.setting, trial.store, reading.work(), reading.metric(), reading.figure());
    report.save();
  }
}
