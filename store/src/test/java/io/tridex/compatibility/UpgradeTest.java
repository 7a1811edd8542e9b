package io.tridex.compatibility;

import static io.tridex.compatibility.FormatOneSample.WRITTEN;
import static io.tridex.compatibility.FormatOneSample.at;
import static io.tridex.compatibility.FormatTwoSample.describe;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.Store;
import io.tridex.compatibility.FormatTwoSample.Genre;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.PlainLogReader;
import io.tridex.testing.workload.Notes;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * When a store moves to format 2. Release 1.0.0 goes by the format in the header of the newest
 * segment: it opens the store while that is 1, and refuses it from then on.
 */
class UpgradeTest {
  private static final ReleasedStore RELEASED = new ReleasedStore(1, "closed");
  private static final String OLD_SEGMENT = "log-000000000002.tdx";

  private final SimulatedDisk disk = new SimulatedDisk(1);

  @BeforeEach
  void copyTheReleasedStore() throws IOException {
    RELEASED.copyTo(disk, "*");
  }

  static Stream<Named<Consumer<Store>>> firstUses() {
    KeyType<Genre> genre = KeyType.ofEnum(Genre.class);
    return Stream.of(
        Named.of("a sum", FormatTwoSample::sumScores),
        Named.of("a move", store -> store.rawTable("people").moveBefore("p20", "p1")),
        Named.of("a note", store -> Notes.set(store, "applied", "7")),
        Named.of("an enum key", store -> store.table("new", genre, Codec.LONG)),
        Named.of(
            "an enum in an index's tuple",
            store ->
                store.table(
                    "new",
                    KeyType.INT,
                    Codec.JSON,
                    Index.sorted("i", KeyType.tuple(KeyType.INT, genre.descending()), "a", "b"))));
  }

  private static Store open(SimulatedDisk files) {
    return Bridge.open(files, at(WRITTEN), FormatTwoSample.TUNING);
  }

  private static List<Integer> formats(SimulatedDisk files) {
    PlainLogReader log = new PlainLogReader(files.copy());
    log.assertFormatsFit();
    return log.formats;
  }

  @ParameterizedTest
  @MethodSource("firstUses")
  void theFirstUseStartsASegmentOfFormatTwoAndRewritesNothing(Consumer<Store> use) {
    byte[] old = disk.read(OLD_SEGMENT);
    try (Store store = open(disk)) {
      use.accept(store);
      assertThat(formats(disk)).containsExactly(1, 2);
    }
    assertThat(Arrays.copyOf(disk.read(OLD_SEGMENT), old.length)).isEqualTo(old);
    try (Store store = open(disk)) {
      store.compact();
    }
    assertThat(formats(disk)).containsOnly(2);
  }

  @Test
  void aStoreThatUsesNothingNewKeepsFormatOne() {
    for (SimulatedDisk files : List.of(disk, new SimulatedDisk(2))) {
      try (Store store = open(files)) {
        FormatOneSample.people(store).put("a", FormatOneSample.person(200));
        FormatOneSample.people(store).put("b", FormatOneSample.person(201));
        RawTable people = store.rawTable("people");
        // None of these moves changes the order.
        assertThat(people.moveBefore("a", "b")).isTrue();
        assertThat(people.moveAfter("a", "a")).isTrue();
        assertThat(people.moveAfter("a", "absent")).isFalse();
        people.moveToFront("b");
        assertThat(people.inserted().and(people.sortedBy("score")).pollFirst()).isNotNull();
        store.table("enum", KeyType.INT, Codec.JSON, Index.sorted("enum", KeyType.INT, "enum"));
        store.compact();
        SimulatedDisk backup = new SimulatedDisk(3);
        Bridge.backup(store, backup);
        assertThat(formats(backup)).containsOnly(1);
      }
      SimulatedDisk salvaged = new SimulatedDisk(4);
      Bridge.salvage(files, salvaged, FormatTwoSample.TUNING);
      assertThat(formats(salvaged)).containsOnly(1);
      assertThat(formats(files)).containsOnly(1);
    }
  }

  @ParameterizedTest
  @MethodSource("firstUses")
  void aRollbackUndoesTheWritesOnBothSidesOfTheUpgrade(Consumer<Store> use) throws IOException {
    try (Store store = open(disk)) {
      undo(store, () -> writeAround(store, use));
      assertHolds(store, RELEASED.lines("contents.txt"));
      // A later commit must not take along the parts that lie in the old segment.
      store.rawTable("codec-long").moveToEnd(1);
      store.transaction(() -> writeInParts(store));
      assertHolds(store, RELEASED.lines("contents.txt"));
    }
  }

  @ParameterizedTest
  @MethodSource("firstUses")
  void aSavepointsRollbackKeepsTheWritesBeforeAndAfterIt(Consumer<Store> use) throws IOException {
    List<String> expected =
        RELEASED.lines("contents.txt").stream()
            .filter(line -> !line.equals("  1 = 00ff") && !line.equals("  1 = 82009682"))
            .toList();
    try (Store store = open(disk)) {
      store.transaction(
          () -> {
            store.rawTable("codec-bytes").remove(1);
            undo(store, () -> writeAround(store, use));
            store.rawTable("codec-mapdb").remove(1);
          });
      assertHolds(store, expected);
    }
  }

  @ParameterizedTest
  @MethodSource("firstUses")
  void aTransactionCommitsWholeAcrossTheUpgrade(Consumer<Store> use) {
    try (Store store = open(disk)) {
      store.transaction(() -> writeAround(store, use));
      assertThat(store.rawTable("people").asMap()).hasSize(78).doesNotContainKeys("p30", "p31");
      assertHolds(store, describe(store));
    }
  }

  private static void writeAround(Store store, Consumer<Store> use) {
    store.rawTable("people").remove("p30");
    use.accept(store);
    store.rawTable("people").remove("p31");
  }

  private static void writeInParts(Store store) {
    store.rawTable("codec-long").put(2, new byte[8]);
    store.snapshot().close();
    store.rawTable("codec-long").remove(2);
  }

  private static void undo(Store store, Runnable work) {
    assertThatThrownBy(
            () ->
                store.transaction(
                    () -> {
                      work.run();
                      throw new ArithmeticException();
                    }))
        .isInstanceOf(ArithmeticException.class);
  }

  /** Checks the open store, what a power cut would leave of it, its backup and its salvage. */
  private void assertHolds(Store store, List<String> expected) {
    assertThat(describe(store)).isEqualTo(expected);
    SimulatedDisk backup = new SimulatedDisk(2);
    Bridge.backup(store, backup);
    for (SimulatedDisk files : List.of(disk.copyForced(), backup)) {
      assertThat(formats(files)).endsWith(2);
      try (Store reopened = open(files)) {
        assertThat(describe(reopened)).isEqualTo(expected);
        assertThat(reopened.verify().problems()).isEmpty();
      }
    }
    SimulatedDisk salvaged = new SimulatedDisk(3);
    assertThat(Bridge.salvage(disk.copy(), salvaged, FormatTwoSample.TUNING).problems()).isEmpty();
    new PlainLogReader(salvaged).assertFormatsFit();
    try (Store copy = open(salvaged)) {
      assertThat(describe(copy))
          .isEqualTo(expected.stream().filter(line -> !line.startsWith("note ")).toList());
    }
  }
}
