package io.tridex.space;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.disk.SimulatedFile;
import io.tridex.testing.tools.Tunings;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Leaves are used where they lie in their files. */
class OffHeapTest {
  private static final Tuning FOREGROUND =
      Tunings.with(Tuning.DEFAULT, Map.of("background", false, "checkBytes", 0L));
  private static final SortedIndex<Long, Long> SCATTERED =
      Index.sorted("scattered", KeyType.LONG, value -> new SplittableRandom(value).nextLong());
  private static final SortedIndex<String, String> UPPER =
      Index.sorted("upper", KeyType.STRING, text -> text.toUpperCase(Locale.ROOT));

  private final SimulatedDisk disk = new SimulatedDisk(1);

  private Store open(long cacheBytes) {
    return Bridge.open(
        disk, Options.defaults().durability(Durability.ASYNC).cacheBytes(cacheBytes), FOREGROUND);
  }

  @Test
  void indexesLargerThanTheCacheAreLoadedOnce() {
    long records = 150_000;
    try (Store store = open(64 << 20)) {
      store.bulkLoad(
          () -> {
            Table<Long, Long> table = store.table("t", KeyType.LONG, Codec.LONG, SCATTERED);
            LongStream.range(0, records).forEach(key -> table.put(key, key));
          });
    }
    try (Store store = open(1 << 20)) {
      Table<Long, Long> table = store.table("t", KeyType.LONG, Codec.LONG, SCATTERED);
      Runnable readAll = () -> LongStream.range(0, records).forEach(table.by(SCATTERED)::rankOf);
      readAll.run();
      long loads = store.stats().pageLoads();
      readAll.run();

      assertThat(store.stats().indexBytes()).isGreaterThan(3 << 20);
      assertThat(store.stats().pageLoads()).isEqualTo(loads);
      assertThat(store.stats().cachedBytes()).isLessThan(1 << 18);
    }
  }

  @Test
  void aLeafIsCheckedBeforeItsFirstUse() {
    fillWithWords();
    damageTheLeaf();
    try (Store store = open(1 << 20)) {
      assertThat(words(store).by(UPPER).equalTo("MIDDLE").keys()).containsExactly(2);
    }
  }

  @Test
  void damageAfterTheFirstUseGetsNoNewChecksum() {
    fillWithWords();
    try (Store store = open(1 << 20)) {
      assertThat(words(store).by(UPPER).equalTo("MIDDLE").keys()).containsExactly(2);
      damageTheLeaf();
      words(store).put(4, "zebra");
    }
    try (Store store = open(1 << 20)) {
      assertThat(words(store).by(UPPER).equalTo("MIDDLE").keys()).containsExactly(2);
      assertThat(store.verify().problems()).isEmpty();
    }
  }

  private static Table<Integer, String> words(Store store) {
    return store.table("words", KeyType.INT, Codec.STRING, UPPER);
  }

  private void fillWithWords() {
    try (Store store = open(1 << 20)) {
      words(store).putAll(Map.of(1, "first", 2, "middle", 3, "rear"));
    }
  }

  private void damageTheLeaf() {
    String name =
        disk.list().stream().filter(file -> file.startsWith("pages-")).findAny().orElseThrow();
    SimulatedFile file = disk.file(name);
    int at = new String(disk.read(name), StandardCharsets.ISO_8859_1).indexOf("MIDDLE");
    file.flip(at + 3, 1);
  }
}
