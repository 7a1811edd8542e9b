package io.tridex.internal.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.disk.OutputFile;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Patches over images and over other patches, while pins come and go, checkpoints are under way or
 * fail, and sweeps move the images to other files.
 */
class LayerProperties {
  private static final int STEPS = Boolean.getBoolean("tridex.long") ? 60_000 : 2_500;
  private static final byte[] NO_KEY = {};

  /** One version of three indexes, and the key that each position should have. */
  private record Version(
      CountedTree tree,
      HashTable table,
      PositionMap map,
      TreeMap<Long, String> keys,
      Map<Long, Long> weights) {
    Version copy() {
      return new Version(
          tree.copy(), table.copy(), map.copy(), new TreeMap<>(keys), new HashMap<>(weights));
    }

    List<PageHandle> roots() {
      return Stream.of(tree.root(), table.root(), map.root()).filter(Objects::nonNull).toList();
    }

    /** Gives a position a key and a weight, or frees it for null. */
    void set(long position, String key, long weight) {
      String old = key == null ? keys.remove(position) : keys.put(position, key);
      if (old != null) {
        tree.remove(old.getBytes(UTF_8), position, weights.get(position));
        table.remove(hash(old), position);
        map.remove(position);
      }
      if (key != null) {
        weights.put(position, weight);
        tree.insert(key.getBytes(UTF_8), position, weight);
        table.insert(hash(key), position);
        map.add(position, address(key));
      }
    }

    boolean isInGroup(String key, long position) {
      BitSet chosen = BitSet.valueOf(new long[] {1});
      GroupProbe probe = tree.group(key.getBytes(UTF_8), 1);
      assertThat(probe.expect(1)).isEqualTo(tree.size() > 0);
      probe.retain(new long[] {position}, chosen);
      return chosen.get(0);
    }

    void check(Random random) {
      List<Long> sorted = new ArrayList<>(keys.keySet());
      assertRun(map, sorted, random);
      sorted.sort(Comparator.comparing(keys::get));
      assertRun(tree, sorted, random);
      BigInteger sum = BigInteger.ZERO;
      for (int rank = 0; rank < sorted.size(); rank++) {
        long position = sorted.get(rank);
        String key = keys.get(position);
        assertThat(tree.keyAt(rank)).isEqualTo(key.getBytes(UTF_8));
        assertThat(tree.rank(key.getBytes(UTF_8), position)).isEqualTo(rank);
        assertThat(isInGroup(key, position)).isTrue();
        sum = sum.add(BigInteger.valueOf(weights.get(position)));
        assertThat(tree.weightBefore(rank + 1L).low()).isEqualTo(sum.longValue());
        assertThat(tree.weightBefore(rank + 1L).high()).isEqualTo(sum.shiftRight(64).longValue());
        assertThat(table.contains(hash(key), position)).isTrue();
        assertThat(map.get(position)).isEqualTo(address(key));
      }
      for (int i = 0; i < 50; i++) {
        long position = anyPosition(random);
        String key = anyKey(random);
        assertThat(table.contains(hash(key), position)).isEqualTo(key.equals(keys.get(position)));
        assertThat(isInGroup(key, position)).isEqualTo(key.equals(keys.get(position)));
        long rank = tree.rank(key.getBytes(UTF_8), Long.MIN_VALUE);
        for (int back = 0; back < 2; back++) {
          TreeEntry nearest = tree.nearest(key.getBytes(UTF_8), back == 1);
          boolean exists = rank - back >= 0 && rank - back < sorted.size();
          assertThat(nearest == null ? null : nearest.position())
              .isEqualTo(exists ? sorted.get((int) rank - back) : null);
        }
        assertThat(map.get(position) != 0).isEqualTo(keys.containsKey(position));
        assertThat(map.rank(NO_KEY, position)).isEqualTo(keys.headMap(position).size());
        assertThat(tree.rank(key.getBytes(UTF_8), Long.MIN_VALUE))
            .isEqualTo(keys.values().stream().filter(other -> other.compareTo(key) < 0).count());
      }
      List<String> problems = new ArrayList<>();
      tree.check(problems::add, () -> {});
      table.check(problems::add, () -> {});
      map.check(problems::add);
      assertThat(problems).isEmpty();
    }
  }

  private static void assertRun(Ranked order, List<Long> expected, Random random) {
    assertThat(order.size()).isEqualTo(expected.size());
    for (int i = 0; i < 10 && !expected.isEmpty(); i++) {
      int from = random.nextInt(expected.size());
      long[] run = new long[1 + random.nextInt(expected.size() - from)];
      order.read(from, run, 0, run.length);
      assertThat(run)
          .isEqualTo(expected.stream().skip(from).limit(run.length).mapToLong(p -> p).toArray());
    }
  }

  private static long hash(String key) {
    return new SplittableRandom(key.hashCode()).nextLong();
  }

  private static long address(String key) {
    return 1 + (hash(key) >>> (20 + key.length() % 40));
  }

  private static long anyPosition(Random random) {
    return random.nextInt(900) - 200L;
  }

  private static long anyWeight(Random random) {
    long[] weights = {
      0, 1, Long.MIN_VALUE, Long.MAX_VALUE, random.nextLong() >> random.nextInt(64)
    };
    return weights[random.nextInt(weights.length)];
  }

  /** Many repeat, share a long start, or differ only in trailing zeros. */
  private static String anyKey(Random random) {
    return "customer-".repeat(random.nextInt(3))
        + random.nextInt(random.nextBoolean() ? 3 : 300)
        + "\0".repeat(random.nextInt(3));
  }

  @Property(seed = "4", tries = 9)
  void everyVersionKeepsItsEntries(@ForAll long seed) {
    Random random = new Random(seed);
    Geometry geometry =
        List.of(Geometry.TINY, new Geometry(2, 7, 4, 40, 30, 12), Geometry.DEFAULT)
            .get(Math.floorMod(seed, 3));
    PageFiles files = new PageFiles(new MemoryDisk(), false);
    Pages pages = new Pages(geometry, new Epochs(), files, 1 << 16);
    Version live =
        new Version(
            new CountedTree(pages),
            new HashTable(pages),
            new PositionMap(pages),
            new TreeMap<>(),
            new HashMap<>());
    List<Map.Entry<Epochs.Pin, Version>> pinned = new ArrayList<>();
    Map<PageFile, Long> retiredAt = new HashMap<>();
    PageWriter checkpoint = null;
    List<PageHandle> roots = List.of();
    for (int step = 0; step < STEPS; step++) {
      boolean grows = random.nextInt(10) < (step / 800 % 3 == 2 ? 1 : 8);
      long position = anyPosition(random);
      // Some keep their key, so that an entry comes back with the same weight or another.
      String key = random.nextInt(4) == 0 ? live.keys.get(position) : anyKey(random);
      live.set(position, grows ? key : null, step < STEPS / 5 ? 0 : anyWeight(random));
      int event = random.nextInt(200);
      if (event < 2) {
        pinned.add(Map.entry(pages.epochs().pin(), live.copy()));
      } else if (event < 5 && !pinned.isEmpty()) {
        Map.Entry<Epochs.Pin, Version> old = pinned.remove(random.nextInt(pinned.size()));
        old.getValue().check(random);
        old.getKey().close();
      } else if (event == 5) {
        live.check(random);
      } else if (event < 12 && checkpoint == null) {
        roots = live.roots();
        checkpoint = pages.beginCheckpoint(1 << 20);
      } else if (event < 12) {
        if (random.nextInt(3) > 0) {
          checkpoint.write(roots);
          checkpoint.sweep(roots).gatherSparse(true);
        }
        checkpoint.close();
        checkpoint = null;
        closeUnpinned(pages, retiredAt);
      }
    }
    live.check(random);
    pinned.forEach(old -> old.getValue().check(random));
  }

  private static void closeUnpinned(Pages pages, Map<PageFile, Long> retiredAt) {
    for (PageFile file : pages.files().replaced()) {
      long end = retiredAt.computeIfAbsent(file, same -> pages.epochs().current());
      if (!pages.epochs().isPinned(file.firstEpoch(), end)) {
        pages.files().withdraw(file);
        file.mapping().close();
        // A real mapping would be gone, and a read of it would crash the JVM.
        try (OutputFile gone = file.disk().open(file.name())) {
          gone.write(0, new byte[file.summary.length()], 0, file.summary.length());
        }
        file.disk().delete(file.name());
      }
    }
  }
}
