package io.tridex.damage;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Tunings;
import io.tridex.testing.workload.ExpectedTables;
import io.tridex.testing.workload.RandomWrites;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * The files of a store to be damaged, and what it holds. It has been compacted, has several
 * segments and index files, and unless it was closed, commits after its last checkpoint.
 */
final class Specimen {
  /** How the store stopped. */
  enum Ending {
    CLOSE,
    KILL,
    POWER_CUT
  }

  /** A byte of a file. */
  record Spot(String file, int offset) {}

  private final RandomWrites writes = new RandomWrites(new Random(7));
  private final List<List<String>> history = new ArrayList<>();
  private final Tuning tuning;
  private final SimulatedDisk disk;
  private final ExpectedTables expected = new ExpectedTables();

  /** The bytes that the last commit takes in the log. */
  final long lastCommitBytes;

  /** The same seed gives the same files; another gives the same records in another store. */
  Specimen(Ending ending, long seed) {
    tuning =
        Tunings.with(Tunings.small(false, seed), Map.of("slackBytes", 2048, "tailBytes", 1L << 20));
    SimulatedDisk live = new SimulatedDisk(seed);
    try (Store store = open(live, false)) {
      commit(store, 60);
      store.compact();
    }
    SimulatedDisk stopped;
    try (Store store = Bridge.open(live, options(), withoutUpkeep())) {
      expected.forEachTable((name, indexes) -> ExpectedTables.declare(store, name, indexes));
      commit(store, 25);
      Table<Integer, String> last = store.table("~last", KeyType.INT, Codec.STRING);
      expected.create("~last");
      history.add(expected.describe());
      long before = store.stats().logBytes();
      last.put(1, "0:the last commit");
      lastCommitBytes = store.stats().logBytes() - before;
      expected.put("~last", 1, "0:the last commit");
      history.add(expected.describe());
      stopped = ending == Ending.KILL ? live.copy() : live.copyForced();
    }
    disk = ending == Ending.CLOSE ? live : stopped;
  }

  private Tuning withoutUpkeep() {
    return Tunings.with(tuning, Map.of("slackBytes", 1 << 20));
  }

  private void commit(Store store, int count) {
    for (int i = 0; i < count; i++) {
      writes.next(expected).accept(store);
      history.add(expected.describe());
    }
  }

  /** Returns a fresh copy of the files. */
  SimulatedDisk files() {
    return disk.copy();
  }

  Store open(SimulatedDisk files, boolean checkIndexFiles) {
    long checkBytes = checkIndexFiles ? Long.MAX_VALUE : 0;
    return Bridge.open(files, options(), Tunings.with(tuning, Map.of("checkBytes", checkBytes)));
  }

  private Options options() {
    return Options.defaults().clock(writes);
  }

  /** Returns the description of what it holds. */
  List<String> contents() {
    return history.get(history.size() - 1);
  }

  /** Returns the description after each commit. */
  List<List<String>> history() {
    return history;
  }

  /** Leaves out a segment that was only made ahead, which is not part of the store yet. */
  List<String> names(String prefix) {
    return disk.list().stream()
        .filter(name -> name.startsWith(prefix) && !name.endsWith(Disk.TEMPORARY))
        .toList();
  }

  /**
   * Returns a sample of the bytes of the files whose names start so, ten times larger in the long
   * profile. Of long runs of zeros it takes the start, and a few more.
   */
  List<Spot> spots(String prefix, int sample) {
    Random random = new Random(1);
    List<Spot> spots = new ArrayList<>();
    for (String name : names(prefix)) {
      ByteBuffer bytes = disk.file(name).view();
      for (int offset = 0, zeros = 0; offset < bytes.limit(); offset++) {
        zeros = bytes.get(offset) == 0 ? zeros + 1 : 0;
        if (zeros <= 24 || random.nextInt(zeros) < 4) {
          spots.add(new Spot(name, offset));
        }
      }
    }
    Collections.shuffle(spots, random);
    return spots.subList(0, Math.min(Profile.LONG ? 10 * sample : sample, spots.size()));
  }

  /** Changes one byte, in one bit or in many. */
  static void flip(SimulatedDisk files, Spot spot) {
    int dice = Math.floorMod((spot.offset * 0x9E3779B9) >> 8, 12);
    files.file(spot.file).flip(spot.offset, dice < 8 ? 1 << dice : 0xFF >> (dice - 8));
  }
}
