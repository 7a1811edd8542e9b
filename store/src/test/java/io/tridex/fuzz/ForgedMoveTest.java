package io.tridex.fuzz;

import static io.tridex.fuzz.FuzzSample.OPTIONS;
import static io.tridex.fuzz.FuzzSample.TUNING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Timeout.ThreadMode.SEPARATE_THREAD;

import io.tridex.Bridge;
import io.tridex.RawTable;
import io.tridex.Store;
import io.tridex.error.CorruptionException;
import io.tridex.testing.tools.PlainLogReader;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Replay;
import io.tridex.testing.workload.Crowd;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Logs with places and stretches that are each possible, and together may not be. */
@Timeout(value = 120, threadMode = SEPARATE_THREAD)
class ForgedMoveTest {
  private static final FuzzSample SAMPLE = new FuzzSample();
  private static final int LOGS = Profile.LONG ? 2000 : 100;

  @Test
  void theyGiveTheDocumentedOrderOrAFinding() {
    forEachLog(LogFuzzer::openForged);
  }

  @Test
  void salvageMakesASoundOrderOfThem() {
    forEachLog(
        files -> {
          var target = FuzzSample.disk(Map.of());
          LogFuzzer.salvage(files, target);
          assertThat(new PlainLogReader(target).hasSoundPlaces("notes")).isTrue();
        });
  }

  @Test
  void furtherMovesSucceedOrReportTheDamage() {
    forEachLog(
        files -> {
          boolean sound = new PlainLogReader(FuzzSample.disk(files)).hasSoundPlaces("notes");
          try (Store store = Bridge.open(FuzzSample.disk(files), OPTIONS, TUNING)) {
            RawTable table = store.rawTable("notes");
            List<Object> keys = table.sortedBy("words").limit(6).keys();
            Crowd.into(table, keys.get(0), keys.subList(1, 6), 9);
            for (Object anchor : table.inserted().keys()) {
              table.moveAfter(keys.get(0), anchor);
              long distance =
                  table.inserted().rankOf(keys.get(0)) - table.inserted().rankOf(anchor);
              assertThat(!sound || distance == 0 || distance == 1).as("moved").isTrue();
            }
            assertThat(!sound || store.verify().ok()).as("still sound").isTrue();
          } catch (CorruptionException e) {
            assertThat(sound).as("%s", e).isFalse();
          }
        });
  }

  private static void forEachLog(Consumer<NavigableMap<String, byte[]>> check) {
    Random random = new Random(Replay.seedOr(1));
    for (int i = 0; i < LOGS; i++) {
      ForgedLog log = new ForgedLog(SAMPLE.killed);
      StringBuilder entries = new StringBuilder();
      for (int left = random.nextInt(3); left >= 0; left--) {
        byte[] entry = ForgedOrders.entry(random::nextInt);
        entries.append(' ').append(HexFormat.of().formatHex(entry));
        log.commit(entry);
      }
      try {
        check.accept(log.files());
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("With the entries" + entries, e);
      }
    }
  }
}
