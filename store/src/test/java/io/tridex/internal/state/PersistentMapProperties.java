package io.tridex.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PersistentMapProperties {
  @Property(tries = 30, seed = "1")
  void everyVersionStaysEqualToItsSortedMap(@ForAll long seed) {
    Random random = new Random(seed);
    List<Map.Entry<PersistentMap<Integer, Integer>, TreeMap<Integer, Integer>>> versions =
        new ArrayList<>();
    PersistentMap<Integer, Integer> map = new PersistentMap<>();
    TreeMap<Integer, Integer> model = new TreeMap<>();
    for (int step = 0; step < 300; step++) {
      int key = random.nextInt(60);
      Integer value = random.nextInt(3) == 0 ? null : step;
      map = map.with(key, value);
      model.compute(key, (same, old) -> value);
      versions.add(Map.entry(map, new TreeMap<>(model)));
    }
    for (var version : versions) {
      assertThat(version.getKey().values()).isEqualTo(List.copyOf(version.getValue().values()));
      int key = random.nextInt(60);
      assertThat(version.getKey().get(key)).isEqualTo(version.getValue().get(key));
      assertThat(version.getKey().getInt(key)).isEqualTo(version.getValue().get(key));
    }
  }

  @Example
  void keysInOrderLeaveItShallow() {
    int[] comparisons = {0};
    record Key(int value, Runnable compared) implements Comparable<Key> {
      @Override
      public int hashCode() {
        return 0; // So that each step of the way is a comparison.
      }

      @Override
      public int compareTo(Key other) {
        compared.run();
        return Integer.compare(value, other.value);
      }
    }
    PersistentMap<Key, Integer> map = new PersistentMap<>();
    for (int i = 0; i < 4096; i++) {
      comparisons[0] = 0;
      map = map.with(new Key(i % 2 == 0 ? i : -i, () -> comparisons[0]++), i);
      assertThat(comparisons[0]).isLessThan(18);
    }
  }
}
