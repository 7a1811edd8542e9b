package io.tridex.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Stats;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The space bound where the indexes are as large as the data, and beside a long reading. */
@Timeout(value = 1200, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class IndexSpaceTest {
  private static final long ALLOWANCE = 128_000_000;

  /** A key of 1,000 random bytes for a value of eight. */
  private static final SortedIndex<Long, byte[]> LONG_KEY =
      Index.sorted(
          "key",
          KeyType.BYTES,
          value -> {
            byte[] key = new byte[1000];
            new SplittableRandom(value).nextBytes(key);
            return key;
          });

  @TempDir Path directory;

  private long directoryBytes() {
    return Arrays.stream(directory.toFile().listFiles()).mapToLong(File::length).sum();
  }

  private static Options options(long cacheBytes) {
    return Options.defaults().durability(Durability.ASYNC).cacheBytes(cacheBytes);
  }

  @Test
  void indexFilesAreSqueezedIntoTheRoomThatTheLogLeaves() {
    try (Store store = Store.open(directory, options(128 << 20))) {
      Table<Long, Long> table = store.table("t", KeyType.LONG, Codec.LONG, LONG_KEY);
      for (long key = 0; key < 260_000; key++) {
        table.put(key, key);
        if (key % 100 == 0) {
          assertThat(directoryBytes()).isLessThan(2 * store.stats().liveBytes() + ALLOWANCE);
        }
      }
      assertThat(store.verify().problems()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {64, 700})
  void underUpdatesTheBoundCountsTheIndexes(int cacheMebibytes) {
    assumeTrue(Profile.LONG, "it writes gigabytes");
    long records = 200_000;
    try (Store store = Store.open(directory, options((long) cacheMebibytes << 20))) {
      Table<Long, Long> table = store.table("t", KeyType.LONG, Codec.LONG, LONG_KEY);
      long peak = 0;
      for (long step = 0; step < 3 * records; step++) {
        table.put(step < records ? step : new SplittableRandom(step).nextLong(records), step);
        peak = step % 100 == 0 ? Math.max(peak, directoryBytes()) : peak;
      }
      store.compact();
      Stats stats = store.stats();
      System.out.printf(
          "Peak %d, live %d, indexes %d%n", peak, stats.liveBytes(), stats.indexBytes());
      assertThat(peak).isLessThan(2 * stats.liveBytes() + 3 * stats.indexBytes() + ALLOWANCE);
    }
  }

  private static void churnBeside(SimulatedDisk disk, Store store, CompletableFuture<?> inside) {
    Table<Integer, String> table = store.table("t", KeyType.INT, Codec.STRING);
    inside.join();
    int before = disk.list().size();
    for (int round = 0; round < 30; round++) {
      table.put(0, "round " + round);
      store.compact();
    }
    // Those of the reader's own time, and as many again for the present.
    assertThat(disk.list().size()).isLessThanOrEqualTo(2 * before + 2);
  }

  private static Store filled(SimulatedDisk disk, int records) {
    Store store =
        Bridge.open(
            disk, options(64 << 20), Tunings.with(Tuning.DEFAULT, Map.of("background", false)));
    Table<Integer, String> table = store.table("t", KeyType.INT, Codec.STRING);
    store.transaction(() -> IntStream.range(0, records).forEach(i -> table.put(i, "v")));
    store.compact();
    return store;
  }

  @Test
  void aStalledBackupKeepsOnlyTheFilesOfItsOwnTime() {
    SimulatedDisk disk = new SimulatedDisk(1);
    SimulatedDisk target = new SimulatedDisk(2);
    CompletableFuture<Boolean> inside = new CompletableFuture<>();
    CompletableFuture<Boolean> release = new CompletableFuture<>();
    target.observe(
        call -> {
          if (call.startsWith("write log-")) {
            inside.complete(true);
            release.join();
          }
        });
    try (Store store = filled(disk, 100)) {
      CompletableFuture<Void> backup = Threads.start(() -> Bridge.backup(store, target));
      try {
        churnBeside(disk, store, inside);
      } finally {
        release.complete(true);
      }
      backup.join();
    }
    try (Store copy = Bridge.open(target, options(1 << 20), Tuning.DEFAULT)) {
      assertThat(copy.table("t", KeyType.INT, Codec.STRING).get(0)).isEqualTo("v");
      assertThat(copy.verify().problems()).isEmpty();
    }
  }

  @Test
  void filesAreDeletedInTheMidstOfAVerification() {
    SimulatedDisk disk = new SimulatedDisk(1);
    // So many keys that checking them takes far longer than two compactions of next to nothing.
    SortedIndex<String, Integer> many =
        Index.sortedEach("many", KeyType.INT, value -> IntStream.range(0, 40).boxed().toList());
    try (Store store = filled(disk, 30_000)) {
      AtomicBoolean seen = new AtomicBoolean();
      FutureTask<Void> verifying =
          new FutureTask<>(
              () -> {
                while (!seen.get()) {
                  assertThat(store.verify().problems()).isEmpty();
                }
              },
              null);
      Thread verifier = new Thread(verifying);
      BooleanSupplier inside =
          () -> Arrays.toString(verifier.getStackTrace()).contains("Verifier.checkRow");
      Table<Integer, String> table = store.table("t", KeyType.INT, Codec.STRING, many);
      verifier.start();
      try {
        // A file that is both made and deleted within one step of one verification.
        Threads.await(
            "that is seen",
            () -> {
              Threads.await("it checks records", () -> inside.getAsBoolean() || verifying.isDone());
              table.clear();
              store.compact();
              List<String> made = disk.list();
              table.put(0, "v");
              store.compact();
              boolean deleted = made.stream().anyMatch(name -> !disk.list().contains(name));
              seen.set(deleted && inside.getAsBoolean());
              if (!seen.get()) {
                store.transaction(() -> IntStream.range(0, 30_000).forEach(i -> table.put(i, "v")));
              }
              return seen.get();
            });
      } finally {
        seen.set(true);
      }
      assertThat(verifying).succeedsWithin(Duration.ofMinutes(1));
    }
  }
}
