package io.tridex.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.UniqueViolationException;
import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.index.Geometry;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.Profile;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Bulk loads whose indexes outgrow the cache, so that new index entries are put aside and drained.
 */
class BulkLoadProperties {
  private static final int STEPS = Profile.LONG ? 20_000 : 2_500;
  private static final int KEYS = STEPS / 2;

  private static final HashIndex<Long, Long> SELF =
      Index.hashed("self", KeyType.LONG, (Long value) -> value).unique();
  private static final SortedIndex<Long, Long> TENS =
      Index.sorted("tens", KeyType.LONG, (Long value) -> value / 10);

  private Store store;
  private Table<Integer, Long> table;
  private Map<Integer, Long> model;
  private Random random;

  @Property(seed = "1", tries = 4)
  void aBulkLoadGivesWhatSingleWritesWould(@ForAll long seed, @ForAll boolean unique) {
    Tuning small =
        new Tuning(
            Geometry.TINY, 1 << 16, 1 << 20, 1 << 12, 16, 1 << 20, 0, 1 << 30, 200 << 10, false, 1);
    random = new Random(seed);
    model = new LinkedHashMap<>();
    try (Store opened = Bridge.open(new MemoryDisk(), Options.defaults(), small)) {
      store = opened;
      table =
          unique
              ? store.table("t", KeyType.INT, Codec.LONG, SELF)
              : store.table("t", KeyType.INT, Codec.LONG);
      store.bulkLoad(() -> IntStream.range(0, STEPS).forEach(i -> step(unique)));
      assertThat(store.stats().pageLoads()).isPositive();
      undone(
          () ->
              store.bulkLoad(
                  () -> {
                    IntStream.range(0, STEPS / 5).forEach(i -> step(unique));
                    throw new ArithmeticException();
                  }));
      table =
          unique
              ? store.table("t", KeyType.INT, Codec.LONG, SELF, TENS)
              : store.table("t", KeyType.INT, Codec.LONG, TENS);

      assertThat(table.inserted().stream().toList()).isEqualTo(List.copyOf(model.entrySet()));
      assertThat(table.by(TENS).values())
          .isEqualTo(
              model.values().stream().sorted(Comparator.comparing(value -> value / 10)).toList());
      assertThat(store.verify().problems()).isEmpty();
    }
  }

  private void step(boolean unique) {
    int choice = random.nextInt(1000);
    if (choice == 0) {
      assertThat(table.inserted().count()).isEqualTo(model.size());
    } else if (choice == 1) {
      undone(
          () ->
              store.transaction(
                  () -> {
                    IntStream.range(0, 60).forEach(i -> write(unique));
                    throw new ArithmeticException();
                  }));
    } else {
      write(unique);
    }
  }

  private void write(boolean unique) {
    // Half of the keys are recent ones, whose entries are still put aside.
    int key = random.nextBoolean() ? random.nextInt(KEYS) : random.nextInt(20);
    long value = random.nextInt(4 * KEYS);
    assertThat(table.get(key)).isEqualTo(model.get(key));
    if (random.nextInt(5) == 0) {
      assertThat(table.remove(key)).isEqualTo(model.remove(key) != null);
    } else if (unique && model.containsValue(value) && !Objects.equals(model.get(key), value)) {
      assertThatThrownBy(() -> table.put(key, value)).isInstanceOf(UniqueViolationException.class);
    } else {
      table.put(key, value);
      model.put(key, value);
    }
  }

  private void undone(Runnable failing) {
    Map<Integer, Long> before = new LinkedHashMap<>(model);
    assertThatThrownBy(failing::run).isInstanceOf(ArithmeticException.class);
    model = before;
  }
}
