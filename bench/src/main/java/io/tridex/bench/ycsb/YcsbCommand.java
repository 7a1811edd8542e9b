package io.tridex.bench.ycsb;

import io.tridex.bench.fork.Forks;
import io.tridex.bench.fork.Forks.Trial;
import io.tridex.bench.fork.Part;
import io.tridex.bench.run.Arguments;
import io.tridex.bench.run.Setting;
import io.tridex.bench.run.Timing;
import io.tridex.bench.run.TimingOptions;
import io.tridex.bench.stores.Directories;
import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs A, B, C, F and D on one load and E on another, since D and E insert the same keys. */
@Command(name = "ycsb", description = "Runs YCSB's core workloads A to F.")
public final class YcsbCommand extends Part {
  @Option(names = "--stores", split = ",", paramLabel = "STORE", description = "Any of these.")
  private List<StoreKind> stores = RowStore.STORES;

  @Option(
      names = "--workloads",
      split = ",",
      paramLabel = "WORKLOAD",
      description = "Any of these.")
  private List<Mix> workloads = List.of(Mix.values());

  @Option(names = "--records", paramLabel = "N", description = "Records of 1,000 bytes.")
  private String records = "250000";

  @Option(
      names = "--heap",
      paramLabel = "SIZE",
      showDefaultValue = Visibility.NEVER,
      description = "The -Xmx of each trial. Default: none.")
  private @Nullable String heap;

  @Mixin private TimingOptions timingOptions = new TimingOptions();

  @Override
  protected List<String> works() {
    return Arrays.stream(Mix.values()).map(mix -> mix.title).sorted().toList();
  }

  @Override
  protected void measure(Forks forks, Path scratch) throws IOException, InterruptedException {
    Setting setting = setting(Arguments.records(records), "YCSB records", heap);
    Timing timing = timingOptions.timing();
    List<StoreKind> chosen = Arguments.among("--stores", stores, RowStore.STORES);
    Path directory = scratch.resolve("store");
    for (boolean scans : List.of(false, true)) {
      List<Mix> mixes =
          EnumSet.copyOf(workloads).stream().filter(mix -> mix.scans() == scans).toList();
      if (mixes.isEmpty()) {
        continue;
      }
      for (StoreKind store : chosen) {
        List<Object> arguments =
            new ArrayList<>(List.of(store.name(), directory, setting.records(), timing.argument()));
        mixes.forEach(mix -> arguments.add(mix.name()));
        forks.run(new Trial(setting, store, mixes.toString(), YcsbTrial.class, arguments));
        Directories.delete(directory);
      }
    }
  }
}
