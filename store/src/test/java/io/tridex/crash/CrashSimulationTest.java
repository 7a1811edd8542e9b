package io.tridex.crash;

import io.tridex.Durability;
import io.tridex.testing.disk.Fault;
import io.tridex.testing.tools.Profile;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;

/** Crashes random workloads at random calls of a simulated disk; see {@link CrashRun}. */
@PropertyDefaults(tries = 10, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class CrashSimulationTest {
  private static final int RUNS_PER_TRY = Profile.LONG ? 25 : 1;
  private static final int LIVES = 16;
  private static final int LEAST_CRASHES = Profile.LONG ? 2500 : 80;

  /** What was going on, by a call on the stack. The first that matches counts. */
  private static final List<Map.Entry<String, String>> ACTIVITIES =
      List.of(
          Map.entry("StoreDirectory.create", "creation"),
          Map.entry("Checkpointer.spillIfDue", "recovery that writes index files"),
          Map.entry("Store.open", "recovery"),
          Map.entry("Store.backup", "backup"),
          Map.entry("Store.close", "closing"),
          Map.entry("Checkpointer.", "checkpoint"),
          Map.entry("Compactor.", "compaction"),
          Map.entry("Store.table", "index build"),
          Map.entry("", "commit"));

  @Property(seed = "1")
  void noSyncedCommitIsLost(@ForAll long seed) {
    crash(seed, Durability.SYNC, false);
  }

  @Property(seed = "2")
  void unsyncedCommitsLeaveAPrefix(@ForAll long seed) {
    crash(seed, Durability.ASYNC, false);
  }

  @Property(seed = "3")
  void noSyncedCommitIsLostUnderTheRulesOfWindows(@ForAll long seed) {
    crash(seed, Durability.SYNC, true);
  }

  @Property(seed = "4")
  void unsyncedCommitsLeaveAPrefixUnderTheRulesOfWindows(@ForAll long seed) {
    crash(seed, Durability.ASYNC, true);
  }

  private static void crash(long seed, Durability durability, boolean windows) {
    Random seeds = new Random(seed);
    for (int i = 0; i < RUNS_PER_TRY; i++) {
      CrashRun run = new CrashRun(seeds.nextLong(), durability, windows);
      for (int life = 0; life < LIVES; life++) {
        count(run.live());
      }
      run.finish();
    }
    Statistics.label("faults")
        .coverage(counts -> counts.check(Fault.CRASH).count(n -> n >= LEAST_CRASHES));
    if (Profile.LONG) {
      Statistics.label("crashes in")
          .coverage(
              counts ->
                  ACTIVITIES.forEach(kind -> counts.check(kind.getValue()).count(n -> n > 0)));
    }
  }

  private static void count(CrashRun.End end) {
    if (end.stack().isEmpty()) {
      return;
    }
    Statistics.label("faults").collect(end.fault());
    if (end.fault() == Fault.CRASH) {
      Statistics.label("crashes by").collect(end.powerCut() ? "power cut" : "death of the process");
      Statistics.label("crashes in").collect(activity(end.stack()));
    }
  }

  private static String activity(List<String> stack) {
    return ACTIVITIES.stream()
        .filter(activity -> stack.stream().anyMatch(call -> call.startsWith(activity.getKey())))
        .findFirst()
        .orElseThrow()
        .getValue();
  }
}
