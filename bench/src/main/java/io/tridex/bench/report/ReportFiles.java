package io.tridex.bench.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.OperatingSystemMXBean;
import io.tridex.bench.run.Results;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The tables and the chart of a run, as {@code NAME.md} and {@code NAME.svg} in a directory. */
public record ReportFiles(Results results, List<String> arguments, Path directory, String name) {
  /** Writes what has been measured so far, so that an interrupted run keeps it. */
  public void save() {
    try {
      Files.writeString(directory.resolve(name + ".md"), tables());
      Files.writeString(directory.resolve(name + ".svg"), Chart.of(results));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Saves and prints the report, and returns the run's exit status. */
  public int finish() {
    save();
    System.out.writeBytes(tables().getBytes(UTF_8));
    System.out.flush();
    System.err.println("Wrote " + name + ".md and " + name + ".svg in " + directory);
    return results.failures().isEmpty() ? 0 : 1;
  }

  private String tables() {
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    return MarkdownReport.of(
        results,
        String.format(
            Locale.ROOT,
            "`%s` on Java %s, %s %s, %d cores, %.0f GiB of memory. Errors are 95%% confidence intervals.",
            ("bench/bin/bench " + String.join(" ", arguments)).strip(),
            Runtime.version(),
            system.getName(),
            system.getArch(),
            system.getAvailableProcessors(),
            system.getTotalMemorySize() / (double) (1 << 30)));
  }
}
