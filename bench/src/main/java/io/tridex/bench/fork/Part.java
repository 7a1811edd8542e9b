package io.tridex.bench.fork;

import io.tridex.bench.report.ReportFiles;
import io.tridex.bench.run.Arguments;
import io.tridex.bench.run.Results;
import io.tridex.bench.run.Scratch;
import io.tridex.bench.run.Setting;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** A subcommand that runs trials in new JVMs, and writes a report under its own name. */
@Command(sortOptions = false, showDefaultValues = true)
public abstract class Part implements Callable<Integer> {
  @Option(
      names = "--jvm-arg",
      paramLabel = "ARG",
      showDefaultValue = Visibility.NEVER,
      description = "One more argument for the trials' JVMs; repeatable.")
  private List<String> jvmArguments = List.of();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Gets ${COMMAND-NAME}.md and ${COMMAND-NAME}.svg, and holds the stores meanwhile.")
  private Path out = Arguments.defaultOutput();

  @Spec
  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  private CommandSpec spec;

  /** Returns the titles of the report's rows. */
  protected abstract List<String> works();

  /** Tells the results what the report is to compare, beyond the stores of a row. */
  protected void relate(Results results) {}

  /** Checks the flags, and then runs the trials with their stores in {@code scratch}. */
  protected abstract void measure(Forks forks, Path scratch)
      throws IOException, InterruptedException;

  /** Returns a setting whose heading says what the records are, and names the JVM's flags. */
  protected final Setting setting(long records, String noun, @Nullable String heap) {
    List<String> flags = new ArrayList<>(jvmArguments);
    if (heap != null) {
      flags.add(0, "-Xmx" + Arguments.heap(heap));
    }
    String jvm = flags.isEmpty() ? "no JVM flags" : String.join(" ", flags);
    return new Setting(records, heap, String.format(Locale.ROOT, "%,d %s, %s", records, noun, jvm));
  }

  @Override
  public final Integer call() throws IOException, InterruptedException {
    ParseResult line = spec.root().commandLine().getParseResult();
    if (!line.matchedOptions().isEmpty()) {
      // They would be the steady run's, and be ignored.
      throw new Arguments.Refused("Give the flags after '" + spec.name() + "', not before it");
    }
    Results results = new Results(works());
    relate(results);
    ReportFiles report = new ReportFiles(results, line.originalArgs(), out, spec.name());
    try (Scratch scratch = new Scratch(out)) {
      measure(new Forks(report, jvmArguments), scratch.path());
    }
    if (results.settings().isEmpty() && results.failures().isEmpty()) {
      throw new Arguments.Refused(
          "None of the workloads runs on the stores; see docs/benchmark.md");
    }
    return report.finish();
  }
}
