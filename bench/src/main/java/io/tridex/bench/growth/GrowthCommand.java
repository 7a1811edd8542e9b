package io.tridex.bench.growth;

import static io.tridex.bench.growth.GrowthTrial.ITERATE;
import static io.tridex.bench.growth.GrowthTrial.NTH;
import static io.tridex.bench.growth.GrowthTrial.SHUFFLED;
import static io.tridex.bench.growth.GrowthTrial.TENTHS;

import io.tridex.bench.fork.Forks;
import io.tridex.bench.fork.Forks.Trial;
import io.tridex.bench.fork.Part;
import io.tridex.bench.run.Arguments;
import io.tridex.bench.run.Results;
import io.tridex.bench.run.Setting;
import io.tridex.bench.run.Timing;
import io.tridex.bench.run.TimingOptions;
import io.tridex.bench.stores.Directories;
import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a {@link GrowthTrial} for each workload and count of records. */
@Command(name = "growth", description = "Measures Tridex's sums and moves at several table sizes.")
public final class GrowthCommand extends Part {
  private static final List<GrowthWorkload> GAPS =
      List.of(GrowthWorkload.ANCHOR, GrowthWorkload.ZIGZAG);

  @Option(
      names = "--workloads",
      split = ",",
      paramLabel = "WORKLOAD",
      description = "Any of these.")
  private List<GrowthWorkload> workloads = List.of(GrowthWorkload.values());

  @Option(
      names = "--records",
      split = ",",
      paramLabel = "N",
      description = "Record counts. Times are given relative to the first.")
  private List<String> sizes = List.of("100000", "1000000");

  @Option(
      names = "--moves",
      paramLabel = "N",
      description = "Moves into one gap: a multiple of 10.")
  private int moves = 1_000_000;

  @Mixin private TimingOptions timingOptions = TimingOptions.halved();

  @Override
  protected List<String> works() {
    List<String> works =
        new ArrayList<>(List.of(GrowthWorkload.SUM.title, GrowthWorkload.MOVE.title));
    GAPS.forEach(gap -> works.addAll(List.of(gap.title, gap.firstTenth(), gap.lastTenth())));
    works.addAll(List.of(NTH, NTH + SHUFFLED, ITERATE, ITERATE + SHUFFLED));
    return works;
  }

  @Override
  protected void relate(Results results) {
    results.relateTo(Arguments.records(sizes.get(0)));
    GAPS.forEach(gap -> results.compare(gap.lastTenth(), gap.firstTenth()));
    results.compare(NTH + SHUFFLED, NTH);
    results.compare(ITERATE + SHUFFLED, ITERATE);
  }

  @Override
  protected void measure(Forks forks, Path scratch) throws IOException, InterruptedException {
    List<Setting> settings =
        sizes.stream()
            .map(size -> setting(Arguments.records(size), "records", null))
            .distinct()
            .toList();
    if (moves <= 0 || moves % TENTHS != 0) {
      throw new Arguments.Refused("--moves must be a positive multiple of 10, not " + moves);
    }
    Timing timing = timingOptions.timing();
    Path directory = scratch.resolve("store");
    // The trials that make a ratio run next to each other, while the machine is in one state.
    for (GrowthWorkload workload : EnumSet.copyOf(workloads)) {
      for (Setting setting : settings) {
        List<Object> arguments =
            List.of(workload.name(), directory, setting.records(), timing.argument(), moves);
        forks.run(
            new Trial(
                setting, StoreKind.TRIDEX, workload.toString(), GrowthTrial.class, arguments));
        Directories.delete(directory);
      }
    }
  }
}
