package io.tridex.bench.plain;

import io.tridex.bench.fork.Forks;
import io.tridex.bench.fork.Forks.Trial;
import io.tridex.bench.fork.Part;
import io.tridex.bench.run.Arguments;
import io.tridex.bench.run.Setting;
import io.tridex.bench.stores.Directories;
import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs a {@link GarbageTrial} for each of Tridex's codecs. */
@Command(
    name = "garbage",
    description = "Counts the bytes that Tridex's get and put allocate on the calling thread.")
public final class GarbageCommand extends Part {
  private static final List<StoreKind> OFFERED = List.of(StoreKind.TRIDEX, StoreKind.TRIDEX_JSON);

  @Option(names = "--stores", split = ",", paramLabel = "STORE", description = "Any of these.")
  private List<StoreKind> stores = OFFERED;

  @Option(names = "--records", paramLabel = "N", description = "Records, and calls of each method.")
  private String records = "1000000";

  @Override
  protected List<String> works() {
    return List.of(
        GarbageTrial.GET, GarbageTrial.RESULT, GarbageTrial.BEYOND_RESULT, GarbageTrial.PUT);
  }

  @Override
  protected void measure(Forks forks, Path scratch) throws IOException, InterruptedException {
    Setting setting = setting(Arguments.records(records), "records", null);
    Path directory = scratch.resolve("store");
    for (StoreKind store : Arguments.among("--stores", stores, OFFERED)) {
      List<Object> arguments = List.of(store.name(), directory, setting.records());
      forks.run(new Trial(setting, store, "garbage", GarbageTrial.class, arguments));
      Directories.delete(directory);
    }
  }
}
