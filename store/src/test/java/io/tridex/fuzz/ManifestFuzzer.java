package io.tridex.fuzz;

import static io.tridex.fuzz.FuzzSample.MANIFEST;
import static io.tridex.fuzz.FuzzSample.OPTIONS;
import static io.tridex.fuzz.FuzzSample.TUNING;
import static io.tridex.fuzz.FuzzSample.expect;
import static io.tridex.fuzz.FuzzSample.expectEqual;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import io.tridex.Bridge;
import io.tridex.Options;
import io.tridex.Report;
import io.tridex.Store;
import io.tridex.internal.disk.Disk;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Opens a store whose manifest is damaged, or has a checksum that fits any nonsense. */
public final class ManifestFuzzer {
  private static final FuzzSample SAMPLE = new FuzzSample();
  private static final Forgeries FORGERIES = new Forgeries(SAMPLE);

  private ManifestFuzzer() {}

  public static void fuzzerTestOneInput(FuzzedDataProvider data) {
    int mode = data.consumeInt(0, 15);
    boolean replays = data.consumeBoolean();
    NavigableMap<String, byte[]> files = new TreeMap<>(replays ? SAMPLE.killed : SAMPLE.closed);
    byte[] manifest = files.get(MANIFEST);
    if (mode < 3) {
      files.put(MANIFEST, FuzzEdits.damage(manifest, data.consumeInt(0, manifest.length), data));
      hasEveryRecord(FuzzSample.disk(files), mode == 0 ? OPTIONS : OPTIONS.readOnly());
    } else {
      files.put(MANIFEST, FuzzEdits.forge(manifest, data));
      if (mode == 3) {
        salvages(files);
      } else {
        FORGERIES.check(files);
      }
    }
  }

  private static void hasEveryRecord(Disk disk, Options options) {
    try (Store store = Bridge.open(disk, options, TUNING)) {
      expectEqual(FuzzSample.contents(store), SAMPLE.contents());
    }
  }

  /** Salvage takes definitions and the first segment from the manifest, so those may be wrong. */
  private static void salvages(Map<String, byte[]> files) {
    Disk target = FuzzSample.disk(Map.of());
    Report report =
        Forgeries.unlessImpossible(() -> Bridge.salvage(FuzzSample.disk(files), target, TUNING));
    if (report != null) {
      try (Store store = Bridge.open(target, OPTIONS.readOnly(), TUNING)) {
        Report check = store.verify();
        expectEqual(check.problems(), List.of());
        expect(check.records() == report.records(), "salvage miscounts its records");
      }
    }
  }
}
