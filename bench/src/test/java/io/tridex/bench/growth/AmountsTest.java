package io.tridex.bench.growth;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Moves that missed the gap, or moved nothing, would be timed as cheap. */
class AmountsTest {
  private static final int RECORDS = 1_200;
  private static final long MIDDLE = RECORDS / 2;

  private Amounts table;

  @BeforeEach
  void load(@TempDir Path directory) {
    table = Amounts.loaded(directory, RECORDS);
  }

  @AfterEach
  void close() {
    table.close();
  }

  private List<Long> order() {
    return Stream.generate(() -> table.next().getKey()).limit(RECORDS).toList();
  }

  @Test
  void sumsTheAmountsInARange() {
    long from = 200_000_000;
    long to = 700_000_000;
    assertThat(table.sum(from, to))
        .isPositive()
        .isEqualTo(
            LongStream.range(0, RECORDS)
                .map(Amounts::of)
                .filter(amount -> amount >= from && amount <= to)
                .sum());
  }

  @Test
  void eachMoveLandsJustAfterTheSameAnchor() {
    for (int i = 0; i < 30; i++) {
      long moved = table.moveAfterAnchor();
      assertThat(order()).containsSequence(MIDDLE, moved);
    }
  }

  @Test
  void eachMoveLandsOnEitherSideOfTheLast() {
    Set<Integer> sides = new HashSet<>();
    long last = MIDDLE;
    for (int i = 0; i < 30; i++) {
      long moved = table.moveBesideLast();
      List<Long> order = order();
      sides.add(order.indexOf(moved) - order.indexOf(last));
      last = moved;
    }
    assertThat(sides).containsExactlyInAnyOrder(-1, 1);
  }

  @Test
  void shuffleKeepsEveryRecordAndPartsTheNeighbours() {
    table.shuffle();
    List<Long> order = order();
    assertThat(Set.copyOf(order)).hasSize(RECORDS);
    assertThat(IntStream.range(1, RECORDS).filter(i -> order.get(i) == order.get(i - 1) + 1))
        .hasSizeLessThan(RECORDS / 20);
  }
}
