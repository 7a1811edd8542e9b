package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.RawTable;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.LimitException;
import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.settings.Tuning;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  private static final SortedIndex<String, String> TEXT =
      Index.sorted("text", KeyType.STRING, (String value) -> value);

  private static void assertRefused(Runnable call, String size, String limit) {
    assertThatThrownBy(call::run)
        .isInstanceOf(LimitException.class)
        .hasMessageContainingAll(size, limit);
  }

  @Test
  void keysAndValuesAtTheLimitsAreKeptAndLargerOnesChangeNothing(@TempDir Path directory) {
    String key = "k".repeat(64 << 10);
    byte[] value = new byte[64 << 20];
    value[value.length - 1] = 7;
    try (Store store = Store.open(directory)) {
      Table<String, byte[]> table = store.table("t", KeyType.STRING, Codec.BYTES);
      table.put(key, value);
      assertRefused(() -> table.put(key + "k", new byte[0]), "65537", "64 KiB");
      assertRefused(() -> table.put(key, new byte[value.length + 1]), "67108865", "64 MiB");
    }
    try (Store store = Store.open(directory)) {
      Table<String, byte[]> table = store.table("t", KeyType.STRING, Codec.BYTES);
      assertThat(table.size()).isEqualTo(1);
      assertThat(Arrays.equals(table.get(key), value)).isTrue();
    }
  }

  @Test
  void indexKeysAtTheLimitSortAndALargerOneKeepsTheOldRecord() {
    try (Store store = Store.inMemory()) {
      Table<Integer, String> table = store.table("t", KeyType.INT, Codec.STRING, TEXT);
      List<Integer> keys = new ArrayList<>(IntStream.range(1000, 1500).boxed().toList());
      Collections.shuffle(keys, new Random(1));
      keys.forEach(key -> table.put(key, "x".repeat(4092) + key));
      assertRefused(() -> table.put(1000, "x".repeat(4097)), "4097", "4 KiB");
      keys.stream().filter(key -> key % 10 != 0).forEach(table::remove);
      assertThat(table.by(TEXT).keys())
          .isEqualTo(IntStream.range(100, 150).map(i -> 10 * i).boxed().toList());
      assertThat(store.verify().problems()).isEmpty();
    }
  }

  @Test
  void anEndlessListOfIndexKeysIsCutOff() {
    try (Store store = Store.inMemory()) {
      Table<Integer, String> table =
          store.table(
              "t",
              KeyType.INT,
              Codec.STRING,
              Index.sortedEach(
                  "all",
                  KeyType.LONG,
                  (String value) -> LongStream.iterate(0, i -> i + 1)::iterator));
      assertRefused(() -> table.put(1, ""), "index keys", "32 MiB");
      assertThat(table.size()).isZero();
    }
  }

  @Test
  void theSixtyFifthIndexIsRefused() {
    try (Store store = Store.inMemory()) {
      store.table("t", KeyType.INT, Codec.JSON);
      RawTable table = store.rawTable("t");
      IntStream.range(0, 64).forEach(i -> table.addIndex(Index.sorted("f" + i, KeyType.INT)));
      assertRefused(() -> table.addIndex(Index.keyOrder()), "65 indexes", "64");
      assertThat(table.indexes()).hasSize(64);
    }
  }

  @Test
  void aTransactionPastItsLimitFailsButABulkLoadDoesNot() {
    Tuning usual = Tuning.DEFAULT;
    assertThat(usual.transactionBytes()).isEqualTo(1L << 30);
    Tuning small =
        new Tuning(
            usual.geometry(),
            usual.minSegmentBytes(),
            usual.slackBytes(),
            usual.partBytes(),
            usual.stagedOps(),
            usual.tailBytes(),
            usual.checkBytes(),
            4 << 20,
            usual.maxCacheBytes(),
            true,
            0);
    try (Store store = Bridge.open(new MemoryDisk(), Options.defaults(), small)) {
      Table<Integer, byte[]> table = store.table("t", KeyType.INT, Codec.BYTES);
      Runnable fill = () -> IntStream.range(0, 50).forEach(i -> table.put(i, new byte[100_000]));
      assertRefused(() -> store.transaction(fill), "transaction", "4 MiB");
      assertThat(table.size()).isZero();
      store.bulkLoad(fill);
      assertThat(table.size()).isEqualTo(50);
    }
  }

  @Test
  void deepJsonAndLongNamesAreRefused() {
    assertRefused(() -> Codec.JSON.encode("[".repeat(100_000)), "501", "500");
    try (Store store = Store.inMemory()) {
      assertRefused(() -> store.table("n".repeat(1025), KeyType.INT, Codec.LONG), "1025", "1024");
      assertThat(store.tableNames()).isEmpty();
    }
  }
}
