package io.tridex.internal.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.internal.disk.MemoryDisk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * The three structures against the JDK's collections, at sizes that the store's own properties do
 * not reach.
 */
class StructureProperties {
  private static final int STEPS = Boolean.getBoolean("tridex.long") ? 300_000 : 12_000;

  private record Pair(String key, long position) {}

  private static Pages pages(boolean tiny) {
    return new Pages(
        tiny ? Geometry.TINY : Geometry.DEFAULT,
        new Epochs(),
        new PageFiles(new MemoryDisk(), false),
        1 << 16);
  }

  /** Grows for the first half of the run and shrinks for the second. */
  private static boolean grows(Random random, int step) {
    return random.nextInt(10) < (step < STEPS / 2 ? 8 : 2);
  }

  private static void sometimesCheckpoint(Pages pages, PageHandle root, int step) {
    if (step % (STEPS / 5) == 7 && root != null) {
      try (PageWriter writer = pages.beginCheckpoint(1 << 20)) {
        writer.write(List.of(root));
      }
    }
  }

  private static <T> T takeAny(List<T> list, Random random) {
    Collections.swap(list, random.nextInt(list.size()), list.size() - 1);
    return list.remove(list.size() - 1);
  }

  private static long[] all(Ranked order) {
    long[] positions = new long[(int) order.size()];
    if (positions.length > 0) {
      order.read(0, positions, 0, positions.length);
    }
    return positions;
  }

  @Property(seed = "1", tries = 8)
  void theTreeIsASortedSetWithRanks(@ForAll long seed, @ForAll boolean tiny) {
    Random random = new Random(seed);
    Pages pages = pages(tiny);
    CountedTree tree = new CountedTree(pages);
    List<Pair> model = new ArrayList<>();
    for (int step = 0; step < STEPS; step++) {
      if (model.isEmpty() || grows(random, step)) {
        String key =
            "\0".repeat(random.nextInt(10))
                + random.nextInt(50)
                + "\0".repeat(random.nextInt(50) == 0 ? 3000 : random.nextInt(3));
        model.add(new Pair(key, random.nextBoolean() ? step : -step - 1));
        tree.insert(key.getBytes(UTF_8), model.get(model.size() - 1).position);
      } else {
        Pair gone = takeAny(model, random);
        tree.remove(gone.key.getBytes(UTF_8), gone.position);
      }
      sometimesCheckpoint(pages, tree.root(), step);
      if (step % (STEPS / 6) == 0) {
        model.sort(Comparator.comparing(Pair::key).thenComparing(Pair::position));
        assertThat(all(tree)).isEqualTo(model.stream().mapToLong(Pair::position).toArray());
        for (int rank = 0; rank < model.size(); rank += 7) {
          assertThat(new String(tree.keyAt(rank), UTF_8)).isEqualTo(model.get(rank).key);
          assertThat(tree.rank(tree.keyAt(rank), model.get(rank).position)).isEqualTo(rank);
        }
        tree.check(problem -> assertThat(problem).isNull(), () -> {});
      }
    }
    model.forEach(pair -> tree.remove(pair.key.getBytes(UTF_8), pair.position));
    assertThat(tree.root()).isNull();
  }

  @Property(seed = "2", tries = 6)
  void theHashTableFindsEveryCandidateOfCollidingHashes(@ForAll long seed, @ForAll boolean tiny) {
    Random random = new Random(seed);
    Pages pages = pages(tiny);
    HashTable table = new HashTable(pages);
    LongFunction<Long> hashOf = position -> new SplittableRandom(position / 3).nextLong();
    List<Long> model = new ArrayList<>();
    for (int step = 0; step < STEPS; step++) {
      if (model.isEmpty() || grows(random, step)) {
        long position = (long) step - STEPS / 4;
        model.add(position);
        table.insert(hashOf.apply(position), position);
      } else {
        long position = takeAny(model, random);
        table.remove(hashOf.apply(position), position);
      }
      sometimesCheckpoint(pages, table.root(), step);
      if (step % (STEPS / 6) == 0) {
        model.stream()
            .collect(Collectors.groupingBy(hashOf::apply, Collectors.toSet()))
            .forEach((hash, positions) -> assertThat(candidates(table, hash)).isEqualTo(positions));
        table.check(problem -> assertThat(problem).isNull(), () -> {});
      }
    }
    model.forEach(position -> table.remove(hashOf.apply(position), position));
    assertThat(table.root()).isNull();
  }

  /** MapDB keeps a record of over 64 KiB in pieces, which cannot be searched in place. */
  @Example
  void aBucketTooLongForOnePieceIsStillRead() {
    Pages pages = pages(false);
    HashTable table = new HashTable(pages);
    for (long position = 0; position < 12_000; position++) {
      table.insert(position << 30, position);
    }
    try (PageWriter writer = pages.beginCheckpoint(1 << 20)) {
      writer.write(List.of(table.root()));
    }
    for (long position = 0; position < 12_000; position += 7) {
      assertThat(candidates(table, position << 30)).containsExactly(position);
    }
  }

  @Property(seed = "3", tries = 6)
  void thePositionMapKeepsOrderFarBeyondThirtyTwoBits(@ForAll long seed, @ForAll boolean tiny) {
    Random random = new Random(seed);
    Pages pages = pages(tiny);
    PositionMap map = new PositionMap(pages);
    List<Long> model = new ArrayList<>();
    long distance = 0;
    for (int step = 0; step < STEPS; step++) {
      if (model.isEmpty() || grows(random, step)) {
        distance += random.nextInt(1000) == 0 ? 1L << 40 : 1;
        model.add(random.nextInt(4) == 0 ? -distance : distance);
        map.add(model.get(model.size() - 1), distance);
      } else {
        map.remove(takeAny(model, random));
      }
      sometimesCheckpoint(pages, map.root(), step);
      if (step % (STEPS / 6) == 0) {
        Collections.sort(model);
        assertThat(all(map)).isEqualTo(model.stream().mapToLong(Long::longValue).toArray());
        for (int rank = 0; rank < model.size(); rank += 7) {
          assertThat(map.get(model.get(rank))).isEqualTo(Math.abs(model.get(rank)));
          assertThat(map.rank(new byte[0], model.get(rank))).isEqualTo(rank);
        }
        map.check(problem -> assertThat(problem).isNull());
      }
    }
    model.forEach(map::remove);
    assertThat(map.root()).isNull();
  }

  /** Returns the positions with a hash. */
  private static Set<Long> candidates(HashTable table, long hash) {
    Set<Long> positions = new HashSet<>();
    for (long next = table.next(hash, Long.MIN_VALUE);
        next != HashTable.NONE;
        next = table.next(hash, next)) {
      assertThat(positions.add(next)).isTrue();
    }
    return positions;
  }
}
