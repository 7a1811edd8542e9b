package io.tridex.crash;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Durability;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.error.StorageException;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.Fault;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.PlainLogReader;
import io.tridex.testing.tools.Tunings;
import io.tridex.testing.workload.ExpectedTables;
import io.tridex.testing.workload.RandomWrites;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;

/**
 * One store on a simulated disk, through many lives. Each life opens it, checks it against what was
 * promised, and works until a fault strikes. The seed decides everything.
 */
final class CrashRun {
  /**
   * How a life ended.
   *
   * @param stack the calls that the fault struck in
   */
  record End(Fault fault, boolean powerCut, List<String> stack) {}

  private final Random random;
  private final SimulatedDisk disk;
  private final RandomWrites writes;
  private final Options options;
  private final long storeSeed;

  /** The states since the last opening. Those after the visible one are of commits that threw. */
  private final List<ExpectedTables> history = new ArrayList<>(List.of(new ExpectedTables()));

  // Places in the history.
  private int visible;
  private int returned;
  private int forced;

  /** How often the indexes may have been rebuilt by now. No crash calls for that, only damage. */
  private int rebuildsAllowed;

  private Tuning tuning;
  private Store store;
  private Fault fault;
  private List<String> struckInBackup;

  CrashRun(long seed, Durability durability, boolean windows) {
    random = new Random(seed);
    disk = new SimulatedDisk(random.nextLong());
    if (windows) {
      disk.actLikeWindows();
    }
    writes = new RandomWrites(random).withNotes();
    options = Options.defaults().durability(durability).clock(writes);
    storeSeed = random.nextLong() | 1;
  }

  /** Lives once, and returns how that ended. */
  End live() {
    fault = random.nextInt(4) > 0 ? Fault.CRASH : random.nextBoolean() ? Fault.ERROR : Fault.FULL;
    struckInBackup = List.of();
    tuning = drawTuning();
    if (random.nextInt(20) == 0 && disk.list().contains(SimulatedDisk.MANIFEST)) {
      // This lets crashes meet a rebuild from the log.
      disk.replace(SimulatedDisk.MANIFEST, new byte[1]);
      rebuildsAllowed = Integer.MAX_VALUE;
    }
    boolean strikeOpening = random.nextInt(4) == 0;
    if (strikeOpening) {
      disk.failAfter(random.nextInt(24), fault);
    }
    if (survives(() -> store = Bridge.open(disk, options, tuning))) {
      // An opening can succeed in spite of a fault. The next one is then checked in its place.
      boolean checked = !isStruck();
      if (checked) {
        disk.mend();
        checkRecovery();
        work();
      }
      if (survives(store::close) && checked && fault != Fault.CRASH) {
        forced = visible;
      }
    }
    disk.assertNothingOpen();
    End end =
        new End(
            fault,
            random.nextInt(3) > 0,
            struckInBackup.isEmpty() ? disk.struckIn() : struckInBackup);
    if (fault == Fault.CRASH && end.stack.isEmpty()) {
      forced = visible; // It closed before the crash came.
    }
    if (end.powerCut || disk.forceFailed()) {
      returned = forced;
    }
    if (end.powerCut) {
      disk.cutPower();
    } else {
      disk.mend();
    }
    return end;
  }

  /** A cache that shrinks between lives makes the replay itself write index files. */
  private Tuning drawTuning() {
    Tuning small = Tunings.small(false, storeSeed);
    return switch (random.nextInt(10)) {
      case 0 -> Tunings.with(small, Map.of("maxCacheBytes", 16L << 10));
      case 1, 2 -> Tuning.tiny(false, storeSeed);
      default -> small;
    };
  }

  /** Checks the outcome of the last life. */
  void finish() {
    try (Store last = Bridge.open(disk, options, tuning)) {
      store = last;
      checkRecovery();
    }
    disk.assertNothingOpen();
  }

  private void checkRecovery() {
    ExpectedTables found = history.get(placeOf(store, Math.max(returned, forced)));
    assertThat(store.verify().problems()).isEmpty();
    assertThat(disk.rebuilds()).as("rebuilds").isLessThanOrEqualTo(rebuildsAllowed);
    rebuildsAllowed = disk.rebuilds();
    PlainLogReader log = new PlainLogReader(disk);
    log.assertFormatsFit();
    found.assertLogged(log, writes.instant());
    writes.bookmarks().check(store);
    found.declareAndDrawIds(store);
    // What an opening shows must never be taken back.
    history.clear();
    history.add(found);
    visible = 0;
    returned = 0;
    forced = 0;
  }

  /** Returns the first place in the history, from a given one, whose state a store holds. */
  private int placeOf(Store actual, int from) {
    List<String> description = ExpectedTables.describe(actual);
    for (int place = from; place < history.size(); place++) {
      if (describe(place).equals(description)) {
        return place;
      }
    }
    assertThat(description)
        .as("a store that must be at one of the commits %d to %d", from, history.size() - 1)
        .isEqualTo(describe(from));
    return from;
  }

  private List<String> describe(int place) {
    return history.get(place).at(writes.instant()).describe();
  }

  private void work() {
    for (int left = random.nextInt(16); left > 0; left--) {
      step();
    }
    switch (random.nextInt(12)) {
      case 0 -> {
        disk.failAfter(random.nextInt(80), fault);
        forceBy(Store::compact);
      }
      case 1 -> backUp(true);
      case 2 -> {
        disk.failAfter(random.nextInt(16), fault);
        return;
      }
      case 3 -> disk.failAt(call -> call.contains("pages-") && random.nextInt(3) == 0, fault);
      case 4 -> disk.failAt(call -> call.startsWith("force") && random.nextBoolean(), fault);
      default -> disk.failAfter(random.nextInt(40), fault);
    }
    for (int left = 60; left > 0 && !isStruck(); left--) {
      step();
    }
    // A store that has met an error may refuse these, but what it accepts is promised.
    for (int left = fault == Fault.CRASH ? 0 : 3; left > 0; left--) {
      step();
    }
  }

  private void step() {
    writes.letTimePass();
    switch (random.nextInt(60)) {
      case 0 -> forceBy(Store::compact);
      case 1 -> backUp(false);
      case 2, 3, 4 -> {
        if (forceBy(Store::sync) && visible == history.size() - 1) {
          store.tableNames().forEach(name -> writes.bookmarks().take(store.rawTable(name), random));
        }
      }
      default -> commit();
    }
  }

  private void commit() {
    ExpectedTables next = history.get(visible).at(writes.instant());
    Consumer<Store> write = writes.next(next);
    history.add(next);
    long before = store.stats().lastCommit();
    if (survives(() -> write.accept(store))) {
      boolean changed =
          store.stats().lastCommit() > before && !describe(visible).equals(next.describe());
      visible = history.size() - 1;
      returned = changed ? visible : returned;
      forced = changed && options.durability() == Durability.SYNC ? visible : forced;
    } else if (!ExpectedTables.describe(store).equals(describe(visible))) {
      // Reads go on, and show a commit whose force failed either whole or not at all.
      visible = placeOf(store, history.size() - 1);
    }
  }

  private boolean forceBy(Consumer<Store> call) {
    boolean done = survives(() -> call.accept(store));
    forced = done ? visible : forced;
    return done;
  }

  /** A backup that returned is whole after a power cut; any other is whole or will not open. */
  private void backUp(boolean strike) {
    SimulatedDisk target = new SimulatedDisk(random.nextLong());
    if (strike) {
      target.failAfter(random.nextInt(40), fault);
    }
    boolean done = survives(() -> Bridge.backup(store, target));
    if (fault == Fault.CRASH && !target.struckIn().isEmpty()) {
      struckInBackup = target.struckIn();
      disk.failAfter(0, fault);
    }
    target.cutPower();
    if (!done && target.list().isEmpty()) {
      return;
    }
    try (Store copy = Bridge.open(target, options, tuning)) {
      assertThat(ExpectedTables.describe(copy)).as("the backup").isEqualTo(describe(visible));
      assertThat(copy.verify().problems()).isEmpty();
      assertThat(target.rebuilds()).as("rebuilds of the backup's indexes").isZero();
    } catch (StorageException e) {
      assertThat(done).as("the backup returned, yet: %s", e).isFalse();
      assertThat(e).hasMessageContaining("did not finish");
    }
    target.assertNothingOpen();
  }

  private boolean isStruck() {
    return !disk.struckIn().isEmpty() || !struckInBackup.isEmpty();
  }

  /** Returns false if a call fails for an injected fault. No other failure is allowed. */
  private static boolean survives(Runnable call) {
    try {
      call.run();
      return true;
    } catch (StorageException e) {
      if (!SimulatedDisk.caused(e)) {
        throw e;
      }
      return false;
    }
  }
}
