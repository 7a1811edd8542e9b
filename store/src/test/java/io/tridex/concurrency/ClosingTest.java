package io.tridex.concurrency;

import static io.tridex.testing.tools.Disks.descriptorsAndMappings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.internal.disk.FileDisk;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reading an unmapped file would crash the JVM, so these run on real files. */
class ClosingTest {
  private static final int RECORDS = 1000;

  @TempDir Path directory;

  private Store open() {
    Options options = Options.defaults().durability(Durability.ASYNC);
    return Bridge.open(new FileDisk(directory.resolve("store")), options, Tunings.small(true, 0));
  }

  private static Table<Integer, String> filledTable(Store store) {
    Table<Integer, String> table = store.table("t", KeyType.INT, Codec.STRING);
    store.transaction(() -> IntStream.range(0, RECORDS).forEach(key -> table.put(key, "v" + key)));
    return table;
  }

  @Test
  void closingUnderOtherThreadsEndsThemWithAnExceptionAndLeavesNothingOpen() throws Exception {
    Random random = new Random(1);
    Set<Thread> threadsBefore = Thread.getAllStackTraces().keySet();
    AtomicInteger backups = new AtomicInteger();
    for (int round = 0; round < (Profile.LONG ? 150 : 5); round++) {
      Store store = open();
      Table<Integer, String> table = filledTable(store);
      Table<Integer, String> frozen = store.snapshot().table(table);
      table.watch(change -> {});
      List<CompletableFuture<Void>> threads =
          Stream.<Runnable>of(
                  () -> assertThat(table.get(7)).isEqualTo("v7"),
                  () -> assertThat(frozen.get(8)).isEqualTo("v8"),
                  () -> assertThat(table.inserted().stream().toList()).hasSize(RECORDS),
                  () -> table.put(9, "v9"),
                  () -> assertThat(store.verify().problems()).isEmpty(),
                  () -> store.backup(directory.resolve("backup" + backups.incrementAndGet())),
                  store::compact,
                  store::sync)
              .map(call -> Threads.start(() -> repeatUntilClosed(call)))
              .toList();
      TimeUnit.MILLISECONDS.sleep(random.nextInt(100));
      store.close();
      new FileDisk(directory.resolve("store")).destroy();
      threads.forEach(CompletableFuture::join);

      assertThat(descriptorsAndMappings()).noneMatch(line -> line.contains(directory.toString()));
      assertThat(Thread.getAllStackTraces().keySet())
          .filteredOn(thread -> thread.getName().startsWith("tridex-"))
          .isSubsetOf(threadsBefore);
    }
  }

  private static void repeatUntilClosed(Runnable call) {
    assertThatThrownBy(
            () -> {
              while (true) {
                call.run();
              }
            })
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("closed");
  }

  @Test
  void anIteratorThatOutlivesItsStoreThrows() {
    Iterator<Map.Entry<Integer, String>> iterator;
    try (Store store = open()) {
      iterator = filledTable(store).inserted().iterator();
      iterator.next();
    }

    assertThatThrownBy(() -> iterator.forEachRemaining(entry -> {}))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("closed");
  }

  @Test
  void compactionReturnsSpaceToTheFileSystemWhileTheStoreIsOpen() throws IOException {
    try (Store store = open()) {
      filledTable(store).clear();
      store.compact();

      assertThat(descriptorsAndMappings())
          .noneMatch(line -> line.contains(directory.toString()) && line.contains("(deleted)"));
      assertThat(store.stats().logBytes()).isLessThan(8 << 10);
    }
  }
}
