package io.tridex.compatibility;

import static io.tridex.compatibility.FormatOneSample.WRITTEN;
import static io.tridex.compatibility.FormatOneSample.at;
import static io.tridex.compatibility.FormatTwoSample.describe;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Store;
import io.tridex.error.StorageException;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.Fault;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.PlainLogReader;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Tunings;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Strikes each disk call of the commit that takes a store of release 1.0.0 to format 2. */
class UpgradeCrashTest {
  /** The build of an index goes to the log in parts. */
  private static final Tuning TUNING =
      Tunings.with(FormatTwoSample.TUNING, Map.of("partBytes", 8 << 10));

  private static final int SEEDS = Profile.LONG ? 4 : 1;

  /** What an opening found: the newest segment's format, and whether the commit is there. */
  private record Outcome(int format, boolean committed) {}

  private final Set<Outcome> outcomes = new HashSet<>();
  private ReleasedStore released;
  private Consumer<Store> upgrade;
  private List<String> before;
  private List<String> after;

  @ParameterizedTest
  @CsvSource({"closed, sum", "closed, move", "killed, sum", "killed, move"})
  void oldDataIsWholeAndTheCommitWholeOrAbsent(String name, String first) throws IOException {
    released = new ReleasedStore(1, name);
    upgrade =
        first.equals("sum")
            ? FormatTwoSample::sumScores
            : store -> store.rawTable("people").moveAfter("p20", "p1");
    before = released.lines("contents.txt");
    try (Store store = open(files(0))) {
      upgrade.accept(store);
      after = describe(store);
    }
    assertThat(after).isNotEqualTo(before);

    for (int seed = 0; seed < SEEDS; seed++) {
      for (Fault fault :
          Profile.LONG ? List.of(Fault.values()) : List.of(Fault.CRASH, Fault.FULL)) {
        int call = 0;
        while (strike(files(1000L * seed + call), call, fault)) {
          call++;
        }
      }
    }
    assertThat(outcomes)
        .containsExactlyInAnyOrder(
            new Outcome(1, false), new Outcome(2, false), new Outcome(2, true));
  }

  private SimulatedDisk files(long seed) throws IOException {
    SimulatedDisk disk = new SimulatedDisk(seed);
    released.copyTo(disk, "*");
    return disk;
  }

  private static Store open(SimulatedDisk disk) {
    return Bridge.open(disk, at(WRITTEN), TUNING);
  }

  /** Returns whether the commit made that many calls. If not, the fault comes just after it. */
  private boolean strike(SimulatedDisk disk, int call, Fault fault) {
    Store store = open(disk);
    disk.failAfter(call, fault);
    boolean returned = survives(() -> upgrade.accept(store));
    boolean struck = !disk.struckIn().isEmpty();
    if (!struck) {
      disk.failAfter(0, fault);
    }
    if (fault != Fault.CRASH) {
      assertThat(describe(store)).as("what reads show meanwhile").isIn(before, after);
    }
    survives(store::close);
    String when = fault + " at call " + call;
    check(disk.copy(), returned, when);
    if (fault == Fault.CRASH || Profile.LONG) {
      disk.cutPower();
      check(disk, returned, when + " and a power cut");
    }
    return struck;
  }

  private void check(SimulatedDisk disk, boolean returned, String when) {
    PlainLogReader log = new PlainLogReader(disk);
    log.assertFormatsFit();
    try (Store store = open(disk)) {
      List<String> found = describe(store);
      boolean committed = returned || found.equals(after);
      assertThat(found).as(when).isEqualTo(committed ? after : before);
      outcomes.add(new Outcome(log.formats.get(log.formats.size() - 1), committed));
      upgrade.accept(store);
      assertThat(store.verify().problems()).as(when).isEmpty();
      if (!committed) {
        assertThat(describe(store)).as("a second try after %s", when).isEqualTo(after);
      }
    }
    new PlainLogReader(disk).assertFormatsFit();
  }

  private static boolean survives(Runnable call) {
    try {
      call.run();
      return true;
    } catch (StorageException e) {
      assertThat(e).matches(SimulatedDisk::caused);
      return false;
    }
  }
}
