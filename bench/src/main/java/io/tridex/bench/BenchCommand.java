package io.tridex.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.bench.growth.GrowthCommand;
import io.tridex.bench.orders.OrdersCommand;
import io.tridex.bench.orders.QueriesCommand;
import io.tridex.bench.plain.ColdCommand;
import io.tridex.bench.plain.GarbageCommand;
import io.tridex.bench.plain.SmallHeapCommand;
import io.tridex.bench.report.ReportFiles;
import io.tridex.bench.run.Arguments;
import io.tridex.bench.run.Results;
import io.tridex.bench.run.Scratch;
import io.tridex.bench.run.Setting;
import io.tridex.bench.run.Suite;
import io.tridex.bench.run.Timing;
import io.tridex.bench.run.TimingOptions;
import io.tridex.bench.run.Trials;
import io.tridex.bench.run.Workload;
import io.tridex.bench.scale.ScaleCommand;
import io.tridex.bench.stores.StoreKind;
import io.tridex.bench.ycsb.YcsbCommand;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the steady workloads under JMH. Each other part of the benchmark is a subcommand. */
@Command(
    name = "bench",
    description = "Measures Tridex beside other embedded stores.",
    subcommands = {
      ColdCommand.class,
      SmallHeapCommand.class,
      YcsbCommand.class,
      OrdersCommand.class,
      QueriesCommand.class,
      GrowthCommand.class,
      GarbageCommand.class,
      ScaleCommand.class
    },
    sortOptions = false,
    showDefaultValues = true)
public final class BenchCommand implements Callable<Integer> {
  @Option(
      names = "--stores",
      split = ",",
      paramLabel = "STORE",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<StoreKind> stores = List.of(StoreKind.values());

  @Option(
      names = "--workloads",
      split = ",",
      paramLabel = "WORKLOAD",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<Workload> workloads = List.of(Workload.values());

  @Option(
      names = "--records",
      split = ",",
      paramLabel = "N[:HEAP]",
      description =
          "Record counts, run in turn. Each may name its own heap; a repeated count is not loaded again.")
  private List<String> sizes = List.of("1000000");

  @Option(names = "--heap", paramLabel = "SIZE", description = "The heap of each trial.")
  private String heap = "2g";

  @Mixin private TimingOptions timingOptions = new TimingOptions();

  @Option(
      names = "--jvm-arg",
      paramLabel = "ARG",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "One more argument for JMH's JVMs; repeatable.")
  private List<String> jvmArguments = List.of();

  @Option(
      names = "--profiler",
      paramLabel = "NAME[:OPTIONS]",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "A JMH profiler, such as stack or jfr; repeatable.")
  private List<String> profilers = List.of();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Gets results.md, results.svg and jmh.log, and holds the stores meanwhile.")
  private Path out = Arguments.defaultOutput();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  private final List<String> arguments;

  private BenchCommand(String[] arguments) {
    this.arguments = List.of(arguments);
  }

  /** Exits with 0 if every trial ran, 1 if one failed, and 2 on wrong usage. */
  public static void main(String[] arguments) {
    System.exit(execute(new PrintWriter(System.err, true, UTF_8), arguments));
  }

  static int execute(PrintWriter errors, String... arguments) {
    return new CommandLine(new BenchCommand(arguments))
        .setErr(errors)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (cause, command, parsed) -> {
              if (cause instanceof Arguments.Refused) {
                errors.println(cause.getMessage());
                return CommandLine.ExitCode.USAGE;
              }
              throw cause;
            })
        .execute(arguments);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Setting> settings =
        sizes.stream().map(size -> Arguments.setting(size, heap)).distinct().toList();
    Timing timing = timingOptions.timing();
    Results results = new Results();
    ReportFiles report = new ReportFiles(results, arguments, out, "results");
    try (Scratch scratch = new Scratch(out);
        PrintStream log = new PrintStream(out.resolve("jmh.log").toFile(), UTF_8)) {
      Suite suite =
          new Suite(
              new Trials(timing, jvmArguments, profilers, log),
              scratch.path(),
              results,
              report::save);
      suite.run(settings, EnumSet.copyOf(stores), EnumSet.copyOf(workloads));
    }
    if (results.settings().isEmpty() && results.failures().isEmpty()) {
      throw new Arguments.Refused(
          "None of " + workloads + " runs on " + stores + "; see docs/benchmark.md");
    }
    return report.finish();
  }
}
