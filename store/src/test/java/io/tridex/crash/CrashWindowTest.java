package io.tridex.crash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.StorageException;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.Fault;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.Tunings;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** Aims crashes at windows so narrow that random ones seldom hit them. One force guards each. */
@PropertyDefaults(tries = 50, shrinking = ShrinkingMode.OFF)
class CrashWindowTest {
  private static final Tuning TUNING = Tunings.with(Tuning.DEFAULT, Map.of("background", false));

  private static Store open(SimulatedDisk disk) {
    return Bridge.open(disk, Options.defaults().durability(Durability.ASYNC), TUNING);
  }

  private static Table<Integer, String> table(Store store) {
    return store.table("t", KeyType.INT, Codec.STRING);
  }

  private static List<Integer> keysIn(SimulatedDisk disk) {
    try (Store store = Bridge.open(disk, Options.defaults().readOnly(), TUNING)) {
      return table(store).inserted().keys();
    }
  }

  /** Matches the call that follows the first one with that text. */
  private static Predicate<String> after(String text) {
    boolean[] seen = {false};
    return call -> {
      boolean next = seen[0];
      seen[0] |= call.startsWith(text);
      return next;
    };
  }

  private static void crashIn(Runnable work) {
    assertThatThrownBy(work::run).matches(SimulatedDisk::caused);
  }

  @Property(seed = "1")
  void aManifestNeverOutlivesTheNamesOfItsIndexFiles(@ForAll long seed) {
    SimulatedDisk disk = new SimulatedDisk(seed);
    Store store = open(disk);
    table(store).put(1, "one");
    disk.failAt(after("rename checkpoint"), Fault.CRASH);
    crashIn(store::close);
    disk.cutPower();

    open(disk).close();
    assertThat(disk.rebuilds()).isZero();
  }

  @Property(seed = "1")
  void aSegmentWhoseCreatorDiedIsMadeDurableBeforeItIsUsed(@ForAll long seed) {
    SimulatedDisk disk = new SimulatedDisk(seed);
    // With no checkpoint, the rebuild would force the directory anyway.
    try (Store first = open(disk)) {
      table(first);
    }
    try (Store dying = open(disk)) {
      disk.failAt(after("rename log"), Fault.CRASH);
      crashIn(dying::compact);
    }
    disk.mend();

    try (Store store = open(disk)) {
      table(store).put(1, "one");
      store.sync();
      assertThat(keysIn(disk.copyForced())).containsExactly(1);
    }
  }

  /** Writes until the second segment has commits, and returns the keys. */
  private static List<Integer> fillASegment(SimulatedDisk disk, Store store) {
    for (int key = 0; !disk.list().contains("log-000000000002.tdx"); key++) {
      table(store).put(key, "v".repeat(10_000));
    }
    return table(store).inserted().keys();
  }

  @Property(seed = "1", tries = 20)
  void aNewSegmentsCommitsSurviveAKillAtOnceAndAPowerCutAfterSync(@ForAll long seed) {
    SimulatedDisk disk = new SimulatedDisk(seed);
    try (Store store = open(disk)) {
      List<Integer> keys = fillASegment(disk, store);

      assertThat(keysIn(disk.copy())).isEqualTo(keys);
      assertThat(keysIn(disk.copyForced())).isEqualTo(keys.subList(0, keys.size() - 1));
      store.sync();
      assertThat(keysIn(disk.copyForced())).isEqualTo(keys);
    }
  }

  @Property(seed = "1")
  void aSealNeverOutlivesTheNameOfTheNextSegment(@ForAll long seed) {
    SimulatedDisk disk = new SimulatedDisk(seed);
    Store store = open(disk);
    List<Integer> keys = fillASegment(disk, store);
    disk.failAt(call -> call.startsWith("forceDirectory"), Fault.CRASH);
    crashIn(store::close);
    disk.cutPower();

    assertThat(keysIn(disk)).containsSequence(keys.subList(0, keys.size() - 1));
  }

  @Property(seed = "1")
  void commitsBeyondATornOneNeverComeBack(@ForAll long seed) {
    SimulatedDisk disk = new SimulatedDisk(seed);
    Store store = open(disk);
    table(store);
    store.sync();
    IntStream.range(0, 8).forEach(key -> table(store).put(key, "of one size"));
    disk.failAfter(0, Fault.CRASH);
    crashIn(store::close);
    disk.cutPower();

    try (Store reopened = open(disk)) {
      // This frame ends just where a dropped one began.
      table(reopened).put(9, "of one size");
      assertThat(keysIn(disk.copy())).isEqualTo(table(reopened).inserted().keys());
    }
  }

  @Property(seed = "1")
  void aBackupLosesItsMarkerOnlyAfterAllItsFilesAreDurable(@ForAll long seed) {
    SimulatedDisk target = new SimulatedDisk(seed);
    target.failAt(after("delete incomplete"), Fault.CRASH);
    try (Store store = open(new SimulatedDisk(seed))) {
      table(store).put(1, "one");
      crashIn(() -> Bridge.backup(store, target));
    }
    target.cutPower();

    try {
      assertThat(keysIn(target)).containsExactly(1);
    } catch (StorageException e) {
      assertThat(e).hasMessageContaining("did not finish");
    }
  }
}
