package io.tridex.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.CorruptionException;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.disk.SimulatedFile;
import io.tridex.testing.model.Item;
import io.tridex.testing.tools.KeptDisk;
import io.tridex.testing.tools.ManualClock;
import io.tridex.testing.tools.Tunings;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * A call costs what its own job does. These count bytes allocated and records removed, not time.
 */
class CostTest {
  private static final Tuning FOREGROUND =
      Tunings.with(Tuning.DEFAULT, Map.of("background", false));
  private static final SortedIndex<String, Integer> LENGTH =
      Index.sorted("length", KeyType.INT, String::length);

  private final ManualClock clock = new ManualClock();
  private final Options options = Options.defaults().durability(Durability.ASYNC).clock(clock);
  private final KeptDisk disk = new KeptDisk();

  /** Returns the bytes that a call allocates, on average. */
  private static long allocated(int calls, IntConsumer call) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    IntStream.range(0, calls).forEach(call);
    return (threads.getCurrentThreadAllocatedBytes() - before) / calls;
  }

  @Test
  void callsThatReturnNoValueCopyNone() {
    String large = "x".repeat(2 << 20);
    try (Store store = Store.inMemory(options)) {
      for (KeyType<String> type : List.of(KeyType.STRING, KeyType.STRING_IGNORE_CASE)) {
        Table<String, String> table =
            store.table(type.name(), type, Codec.STRING, LENGTH, Index.keyOrder());
        List<String> keys = List.of("A", "B", "C", "D", "E");
        keys.forEach(key -> table.put(key, large, Duration.ofDays(1)));
        Map<String, Runnable> calls = new LinkedHashMap<>();
        calls.put("keys", () -> assertThat(table.by(LENGTH).keys()).isEqualTo(keys));
        calls.put("scan", () -> assertThat(table.scan(0, 9).keys()).isEqualTo(keys));
        calls.put("keySet", () -> assertThat(List.copyOf(table.asMap().keySet())).isEqualTo(keys));
        calls.put("containsKey", () -> assertThat(table.containsKey("B")).isTrue());
        calls.put("contains", () -> assertThat(table.asMap().keySet().contains("B")).isTrue());
        calls.put("expiresAt", () -> assertThat(table.expiresAt("B")).isAfter(clock.instant()));
        calls.put("rankOf", () -> assertThat(table.by(LENGTH).rankOf("C")).isEqualTo(2));
        calls.put("higherKey", () -> assertThat(table.asSortedMap().higherKey("A")).isEqualTo("B"));
        calls.put("lastKey", () -> assertThat(table.asSortedMap().lastKey()).isEqualTo("E"));
        calls.put("in a transaction", () -> store.transaction(calls.get("containsKey")));
        calls.forEach(
            (name, call) -> {
              call.run();
              assertThat(allocated(1, i -> call.run())).as(name).isLessThan(large.length() / 4);
            });
        long liveBytes = store.stats().liveBytes();
        assertThat(allocated(2, i -> table.remove(keys.get(i)))).isLessThan(large.length() / 2);
        assertThat(liveBytes - store.stats().liveBytes()).isGreaterThan(2L * large.length());
      }
      assertThat(store.verify().problems()).isEmpty();
    }
  }

  /** A fork would copy a branch of each index. */
  @Test
  void aUniqueIndexMakesNoTransactionFork() {
    try (Store store = Store.inMemory(options)) {
      long[] bytes = new long[2];
      for (int unique = 0; unique < 2; unique++) {
        HashIndex<String, String> index = Index.hashed("text", KeyType.STRING, text -> text);
        Table<Integer, String> table =
            store.table(
                "t" + unique, KeyType.INT, Codec.STRING, unique == 0 ? index : index.unique());
        IntStream.range(0, 2000).forEach(i -> table.put(i, "v" + i));
        bytes[unique] = allocated(1000, i -> table.putAll(Map.of(i, "a" + i, i + 1000, "b" + i)));
      }
      assertThat(bytes[1]).isLessThan(bytes[0] + 2000);
    }
  }

  @Test
  void aKeyThatIsReadWithoutItsValueIsStillNeverWrong() {
    SimulatedDisk files = new SimulatedDisk(1);
    try (Store store = Bridge.open(files, options, FOREGROUND)) {
      Table<String, String> table = store.table("t", KeyType.STRING, Codec.STRING);
      int start = (int) store.stats().logBytes() + 21;
      table.put("the key", "x".repeat(5000), Duration.ofDays(1));
      List<Object> right = List.of(List.of("the key"), true, table.expiresAt("the key"));
      int noticed = 0;
      for (int flip = 0; flip < 8 * 20; flip++) {
        SimulatedFile log = files.file("log-000000000001.tdx");
        log.flip(start + flip / 8, 1 << (flip % 8));
        try {
          assertThat(
                  List.of(
                      table.inserted().keys(),
                      table.containsKey("the key"),
                      table.expiresAt("the key")))
              .isEqualTo(right);
        } catch (CorruptionException e) {
          noticed++;
        }
        log.flip(start + flip / 8, 1 << (flip % 8));
      }
      assertThat(noticed).isGreaterThan(8 * "the key".length());
      files.file("log-000000000001.tdx").flip(start + 1000, 1);
      assertThatThrownBy(() -> table.get("the key")).isInstanceOf(CorruptionException.class);
    }
  }

  @Test
  void aCallCostsNoMoreBesideThousandsOfTables() {
    costsBeside(200);
    Map<String, Long> few = costsBeside(200);
    costsBeside(6000)
        .forEach((call, bytes) -> assertThat(bytes).as(call).isLessThan(2 * few.get(call) + 1000));
  }

  private Map<String, Long> costsBeside(int tables) {
    Map<String, Long> costs = new LinkedHashMap<>();
    Tuning noUpkeep =
        Tunings.with(FOREGROUND, Map.of("minSegmentBytes", 4 << 20, "slackBytes", 1 << 28));
    try (Store store = new KeptDisk().open(options, noUpkeep)) {
      IntConsumer create =
          i -> store.table("t" + i, KeyType.INT, Codec.STRING).put(0, "v", Duration.ofDays(1));
      costs.put("create", allocated(tables, create));
      Table<Integer, String> table = store.table("t0", KeyType.INT, Codec.STRING);
      costs.put("put", allocated(300, i -> table.put(i, "v")));
      costs.put("open", allocated(300, i -> store.rawTable("t0")));
      costs.put("snapshot", allocated(300, i -> store.snapshot().close()));
      costs.put(
          "fork",
          allocated(
              300,
              i ->
                  store.transaction(
                      () ->
                          table.inserted().first().getKey()
                              + table.asMap().put(i, "w")
                              + table.size())));
      costs.put("id", allocated(300, i -> table.put(0, "v" + table.nextId())));
      IntConsumer expire =
          i -> {
            clock.advance(Duration.ofMillis(2));
            table.put(i, "x", Duration.ofMillis(1));
          };
      costs.put("expire", allocated(300, expire));
      costs.put("drop", allocated(100, i -> store.dropTable("t" + (i + 1))));
    }
    return costs;
  }

  private Table<Integer, String> expiring(Store store, int records) {
    Table<Integer, String> table = store.table("logins", KeyType.INT, Codec.STRING, LENGTH);
    store.bulkLoad(
        () ->
            IntStream.range(0, records)
                .forEach(i -> table.put(i, "x".repeat(i % 7), Duration.ofMillis(1000 + i))));
    return table;
  }

  @Test
  void noWritePaysForAMassExpiry() {
    try (Store store = disk.open(options, FOREGROUND)) {
      Table<Integer, String> logins = expiring(store, 20_000);
      Table<Integer, String> other = store.table("other", KeyType.INT, Codec.STRING);
      long before = store.stats().liveBytes();
      clock.advance(Duration.ofHours(1));
      other.put(1, "a");
      assertThat(logins.putIfAbsent(1, "again")).isTrue();
      assertThat(logins.remove(2)).isFalse();
      assertThat(store.stats().liveBytes()).isGreaterThan(before * 99 / 100);
      assertThat(logins.size()).isEqualTo(1);
      store.compact();
      assertThat(store.stats().liveBytes()).isLessThan(100);
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aTransactionReadsAnOrderPastAMassExpiryAfterALargeRollback() {
    try (Store store = disk.open(options, FOREGROUND)) {
      Table<Integer, String> logins = expiring(store, 2000);
      clock.advance(Duration.ofMillis(999 + 1999));
      Runnable undone =
          () -> {
            logins.put(-1, "x".repeat(2 << 20));
            throw new Item.Planned();
          };
      store.transaction(
          () -> {
            assertThatThrownBy(() -> store.transaction(undone)).isInstanceOf(Item.Planned.class);
            assertThat(logins.inserted().keys()).containsExactly(1999);
          });
    }
  }

  @Test
  void writersThatSetExpiriesCannotOutrunTheirRemoval() {
    Tuning noUpkeep = Tunings.with(FOREGROUND, Map.of("slackBytes", 1 << 28));
    try (Store store = disk.open(options, noUpkeep)) {
      Table<Integer, String> logins = expiring(store, 2000);
      long before = store.stats().liveBytes();
      for (int round = 1; round < 10; round++) {
        clock.advance(Duration.ofHours(1));
        int first = 2000 * round;
        store.transaction(
            () ->
                IntStream.range(first, first + 2000)
                    .forEach(i -> logins.put(i, "new", Duration.ofSeconds(1))));
      }
      assertThat(store.stats().liveBytes()).isLessThan(2 * before);
    }
  }

  @Test
  void aReadOnlyStoreHidesEachExpiredRecordOnce() {
    int records = 20_000;
    try (Store store = disk.open(options, FOREGROUND)) {
      expiring(store, records);
    }
    try (Store store = disk.open(options.readOnly(), FOREGROUND)) {
      Table<Integer, String> logins = store.table("logins", KeyType.INT, Codec.STRING, LENGTH);
      clock.advance(Duration.ofMillis(999 + records / 2));
      long first = allocated(1, i -> logins.by(LENGTH).count());
      Table<Integer, String> earlier = store.snapshot().table(logins);
      IntConsumer read =
          i -> {
            clock.advance(Duration.ofMillis(1));
            int gone = records / 2 + i + 1;
            assertThat(logins.by(LENGTH).count()).isEqualTo(records - gone);
            assertThat(logins.by(LENGTH).first().getKey()).isEqualTo((gone + 6) / 7 * 7);
            assertThat(logins.inserted().rankOf(records - 1)).isEqualTo(records - 1 - gone);
            assertThat(earlier.by(LENGTH).count()).isEqualTo(records / 2);
          };
      assertThat(allocated(1000, read)).isLessThan(first / 20);
    }
  }
}
