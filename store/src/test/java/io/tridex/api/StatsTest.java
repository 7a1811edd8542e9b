package io.tridex.api;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Stats;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.TableStats;
import io.tridex.testing.tools.ManualClock;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LongSummaryStatistics;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatsTest {
  private final ManualClock clock = new ManualClock();
  private final Options options = Options.defaults().clock(clock);

  @AutoClose private final Store store = Store.inMemory(options);
  private final Table<Integer, String> table = open(store, "t");

  private static Table<Integer, String> open(Store store, String name) {
    return store.table(name, KeyType.INT, Codec.STRING);
  }

  private TableStats figures() {
    return store.stats().tables().get("t");
  }

  @Test
  void tablesAddUpToTheStoreAndStayAsTheyWere() {
    table.put(1, "one");
    open(store, "a").put(1, "other");
    Stats stats = store.stats();
    table.put(2, "two");
    assertThat(stats.tables().keySet()).containsExactly("t", "a");
    assertThat(stats.tables().values()).extracting(TableStats::records).containsExactly(1L, 1L);
    assertThat(stats.tables().values().stream().mapToLong(TableStats::liveBytes).sum())
        .isEqualTo(stats.liveBytes());
  }

  @Test
  void whatHasExpiredNoLongerCountsAsExpiring() {
    table.put(1, "stays");
    table.put(2, "soon", ofSeconds(1));
    table.put(3, "later", ofSeconds(3));
    table.put(4, "last", ofSeconds(8));
    assertThat(figures().meanTimeToLive()).isEqualTo(ofSeconds(4));
    clock.advance(ofSeconds(1));
    assertThat(figures().records()).isEqualTo(3);
    assertThat(figures().expiringRecords()).isEqualTo(2);
    assertThat(figures().meanTimeToLive()).isEqualTo(ofMillis(4500));
    clock.advance(ofSeconds(7));
    assertThat(figures().meanTimeToLive()).isZero();
  }

  @Test
  void theMeanOfManyIsWithinItsBound() {
    Random random = new Random(1);
    LongSummaryStatistics lives = new LongSummaryStatistics();
    for (int key = 0; key < 2000; key++) {
      long millis = 1 + (long) (1e6 * Math.pow(random.nextDouble(), 4));
      lives.accept(millis);
      table.put(key, "", ofMillis(millis));
    }
    assertThat(figures().meanTimeToLive())
        .isCloseTo(
            ofMillis((long) lives.getAverage()), ofMillis((lives.getMax() - lives.getMin()) / 16));
  }

  @Test
  void farExpiriesDoNotOverflowTheMean() {
    for (int key = 0; key < 4; key++) {
      table.put(key, "");
      table.expireAt(key, Instant.ofEpochMilli(Long.MAX_VALUE - 1));
    }
    assertThat(figures().meanTimeToLive()).isGreaterThan(ofMillis(Long.MAX_VALUE / 2));
  }

  @Test
  void eachExpiryCountsOnceWhateverIsRolledBack() {
    int many = 5000; // More than one write removes before it begins.
    store.transaction(
        () -> {
          for (int key = 0; key < many; key++) {
            table.put(key, "", ofSeconds(1));
          }
        });
    table.remove(0);
    clock.advance(ofSeconds(1));
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                store.transaction(
                    () -> {
                      assertThat(table.inserted().first()).isNull();
                      throw new IllegalStateException();
                    }));
    table.put(many - 1, "again");
    store.compact();
    assertThat(figures().expiredRecords()).isEqualTo(many - 1);
    table.clear();
    assertThat(figures().expiredRecords()).isEqualTo(many - 1);
    store.dropTable("t");
    assertThat(store.stats().expiredRecords()).isEqualTo(many - 1);
  }

  @Test
  void openingCountsNoOldExpiryAgain(@TempDir Path directory) {
    try (Store first = Store.open(directory, options)) {
      open(first, "t").put(1, "", ofSeconds(1));
      clock.advance(ofSeconds(1));
      open(first, "t").put(2, "", ofDays(1));
      assertThat(first.stats().expiredRecords()).isEqualTo(1);
    }
    try (Store second = Store.open(directory, options)) {
      assertThat(second.stats().expiredRecords()).isZero();
      assertThat(second.stats().tables().get("t").meanTimeToLive()).isEqualTo(ofDays(1));
    }
  }
}
