package io.tridex.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestReporter;
import org.junit.jupiter.api.io.TempDir;

/**
 * Files and heap stay bounded under the default tuning, with no call of {@code compact()}. Each
 * churn writes several times the bound, so only reclaiming space can meet it.
 */
class BoundedSpaceTest {
  private static final long ALLOWANCE = 128_000_000;
  private static final int RECORDS = 1000;
  private static final int STEPS = Profile.LONG ? 1_000_000 : 40_000;
  private static final byte[] VALUE = new byte[Profile.LONG ? 1000 : 8000];
  private static final Options ASYNC = Options.defaults().durability(Durability.ASYNC);

  @TempDir Path directory;

  private static Table<Long, byte[]> table(Store store) {
    return store.table("t", KeyType.LONG, Codec.BYTES, Index.keyOrder());
  }

  private static void fill(Store store, long records, byte[] value) {
    Table<Long, byte[]> table = table(store);
    store.transaction(() -> LongStream.range(0, records).forEach(key -> table.put(key, value)));
  }

  private long directoryBytes() {
    return Arrays.stream(directory.toFile().listFiles()).mapToLong(File::length).sum();
  }

  @Test
  void movingRecordsToEverLargerKeysKeepsFilesAndHeapFlat(TestReporter reporter) {
    try (Store store = Store.open(directory, ASYNC)) {
      fill(store, RECORDS, VALUE);
      Table<Long, byte[]> table = table(store);
      churn(store, step -> table.rekey(step, step + RECORDS), reporter);

      assertThat(table.byKey().first().getKey()).isEqualTo(STEPS);
    }
  }

  @Test
  void aQueueKeepsFilesAndHeapFlat(TestReporter reporter) {
    try (Store store = Store.open(directory, ASYNC)) {
      fill(store, RECORDS, VALUE);
      Table<Long, byte[]> table = table(store);
      churn(
          store,
          step -> {
            table.put(step + RECORDS, VALUE);
            assertThat(table.inserted().pollFirst().getKey()).isEqualTo(step);
          },
          reporter);
    }
  }

  private void churn(Store store, LongConsumer move, TestReporter reporter) {
    long bound = 2L * RECORDS * VALUE.length + ALLOWANCE;
    long mostFiles = 0;
    long mostHeap = 0;
    for (long step = 0; step < STEPS; step++) {
      move.accept(step);
      if (step % 200 == 0) {
        mostFiles = Math.max(mostFiles, directoryBytes());
        mostHeap = Math.max(mostHeap, store.stats().cachedBytes());
      }
    }
    reporter.publishEntry("peak bytes", "files " + mostFiles + ", cache " + mostHeap);

    assertThat(mostFiles).isLessThan(bound);
    // A tree that kept its empty nodes would hold at least 16 bytes for each step.
    assertThat(mostHeap).isLessThan(500_000);
    assertThat(store.stats().records()).isEqualTo(RECORDS);
    assertThat(store.verify().problems()).isEmpty();
  }

  @Test
  void theSpaceOfDeletedRecordsComesBackWithNoFurtherWrite() {
    try (Store store = Store.open(directory, ASYNC)) {
      fill(store, 160_000_000 / VALUE.length, VALUE);
      assertThat(directoryBytes()).isGreaterThan(160_000_000);
      long heap = store.stats().cachedBytes();
      table(store).byKey().atLeast(10L).removeAll();

      Threads.await("the files have shrunk", () -> directoryBytes() < ALLOWANCE / 2);
      assertThat(table(store).size()).isEqualTo(10);
      assertThat(store.stats().cachedBytes()).isLessThan(heap);
    }
  }

  @Test
  void aTransactionMayBeLargerThanTheCache() {
    long records = Profile.LONG ? 200_000 : 50_000;
    long cache = 1 << 20;
    try (Store store = Store.open(directory, ASYNC.cacheBytes(cache))) {
      Table<Long, byte[]> table = table(store);
      assertThatThrownBy(
              () ->
                  store.transaction(
                      () -> {
                        fill(store, records, new byte[1]);
                        assertThat(store.stats().indexBytes()).isGreaterThan(2 * cache);
                        throw new ArithmeticException();
                      }))
          .isInstanceOf(ArithmeticException.class);
      assertThat(table.size()).isZero();

      store.transaction(
          () -> {
            for (long key = 0; key < records; key++) {
              table.put(key, new byte[2]);
              if (key % 1000 == 0) {
                assertThat(store.stats().cachedBytes()).isLessThan(cache * 3 / 2);
              }
            }
          });
    }
    try (Store store = Store.open(directory, ASYNC.cacheBytes(cache))) {
      assertThat(table(store).size()).isEqualTo(records);
      assertThat(store.verify().problems()).isEmpty();
    }
  }
}
