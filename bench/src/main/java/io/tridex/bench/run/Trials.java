package io.tridex.bench.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tridex.bench.jmh.LoadBenchmark;
import io.tridex.bench.jmh.OperationBenchmark;
import io.tridex.bench.stores.Directories;
import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;
import org.openjdk.jmh.util.UnCloseablePrintStream;

/** Has JMH run one workload on one store, in a fork, and turns its results into figures. */
public final class Trials {
  /** The measured loads that follow a quick one. */
  public static final int LOAD_REPEATS = 3;

  /**
   * A slower load is not repeated: the compiler has long caught up, and it is not the one to beat.
   */
  public static final double REPEATED_LOAD_SECONDS = 10;

  private final Timing timing;
  private final List<String> jvmArguments;
  private final List<String> profilers;
  private final PrintStream log;

  /** Creates trials that write JMH's own output, with that of the profilers, to {@code log}. */
  public Trials(Timing timing, List<String> jvmArguments, List<String> profilers, PrintStream log) {
    this.timing = timing;
    this.jvmArguments = jvmArguments;
    this.profilers = profilers;
    this.log = log;
  }

  /** Loads a store into a directory, and leaves it there. */
  Map<Metric, Figure> load(Setting setting, StoreKind store, Path directory, boolean repeat)
      throws RunnerException, IOException {
    RunResult first = load(setting, store, directory, 0, 1);
    boolean quick = first.getPrimaryResult().getScore() < REPEATED_LOAD_SECONDS;
    RunResult warm = repeat && quick ? load(setting, store, directory, 1, LOAD_REPEATS) : first;
    return Map.of(
        Metric.OPERATIONS_PER_SECOND, loadRate(setting, warm),
        Metric.COLD_OPERATIONS_PER_SECOND, loadRate(setting, first),
        Metric.ALLOCATED_BYTES, Figure.of(allocated(warm) / setting.records()),
        Metric.DISK_MEGABYTES, Figure.of(Directories.size(directory) / 1e6));
  }

  private RunResult load(Setting setting, StoreKind store, Path directory, int warmUps, int loads)
      throws RunnerException, IOException {
    return run(
        options(LoadBenchmark.class, "load", setting, store, directory)
            .mode(Mode.SingleShotTime)
            .warmupIterations(warmUps)
            .measurementIterations(loads));
  }

  private static Figure loadRate(Setting setting, RunResult result) {
    return Figure.meanOf(
        result.getAggregatedResult().getIterationResults().stream()
            .mapToDouble(load -> setting.records() / load.getPrimaryResult().getScore())
            .toArray());
  }

  /** Runs single operations on the loaded store in a directory. */
  Map<Metric, Figure> operate(Setting setting, StoreKind store, Workload workload, Path directory)
      throws RunnerException, IOException {
    Duration iteration = workload.churns() ? timing.churnIteration() : timing.iteration();
    // A mapped store is slow until it has dirtied each page once, and a log until compaction is
    // compiled.
    Duration warmUp =
        workload.churns()
            ? iteration.multipliedBy(timing.iterations())
            : timing.warmUp().multipliedBy(workload.writes() ? 2 : 1);
    ChainedOptionsBuilder options =
        options(OperationBenchmark.class, workload.benchmark, setting, store, directory)
            .param("access", workload.access.name())
            .threads(workload.threads)
            .warmupIterations(2)
            .warmupTime(TimeValue.milliseconds(warmUp.toMillis() / 2))
            .measurementIterations(timing.iterations())
            .measurementTime(TimeValue.milliseconds(iteration.toMillis()));
    if (workload.samplesLatency()) {
      RunResult result = run(options.mode(Mode.SampleTime).timeUnit(TimeUnit.MICROSECONDS));
      Statistics micros =
          workload == Workload.GET_LATENCY
              ? secondary(result, "reader")
              : result.getPrimaryResult().getStatistics();
      return Map.of(
          Metric.P99_MICROS, Figure.of(micros.getPercentile(99)),
          Metric.P999_MICROS, Figure.of(micros.getPercentile(99.9)));
    }
    RunResult result = run(options.mode(Mode.Throughput));
    return Map.of(
        Metric.OPERATIONS_PER_SECOND, Figure.meanOf(result.getPrimaryResult().getStatistics()),
        Metric.ALLOCATED_BYTES, Figure.of(allocated(result)));
  }

  private ChainedOptionsBuilder options(
      Class<?> type, String benchmark, Setting setting, StoreKind store, Path directory) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(type.getName() + "." + benchmark) + "$")
            .param("store", store.name())
            .param("records", Long.toString(setting.records()))
            .param("directory", directory.toString())
            .forks(1)
            .jvmArgs(forkArguments(setting, store))
            .timeUnit(TimeUnit.SECONDS)
            .timeout(TimeValue.hours(2))
            .shouldFailOnError(true)
            .addProfiler(GCProfiler.class);
    for (String profiler : profilers) {
      String[] nameAndOptions = profiler.split(":", 2);
      options.addProfiler(nameAndOptions[0], nameAndOptions.length > 1 ? nameAndOptions[1] : "");
    }
    return options;
  }

  /**
   * The first touch of a heap page is a page fault, which a long-running program pays once and a
   * short trial would pay throughout. So the whole heap is touched ahead.
   */
  private String[] forkArguments(Setting setting, StoreKind store) {
    List<String> arguments = Jvm.steadyFlags(setting, store);
    arguments.addAll(List.of("-Xms" + setting.heap(), "-XX:+AlwaysPreTouch"));
    arguments.addAll(jvmArguments);
    return arguments.toArray(String[]::new);
  }

  private RunResult run(ChainedOptionsBuilder options) throws RunnerException, IOException {
    PrintStream output = new UnCloseablePrintStream(log, UTF_8);
    return new Runner(
            options.build(), OutputFormatFactory.createFormatInstance(output, VerboseMode.NORMAL))
        .runSingle();
  }

  private static double allocated(RunResult result) {
    return secondary(result, "gc.alloc.rate.norm").getMean();
  }

  private static Statistics secondary(RunResult result, String name) {
    return requireNonNull(result.getSecondaryResults().get(name), name).getStatistics();
  }
}
