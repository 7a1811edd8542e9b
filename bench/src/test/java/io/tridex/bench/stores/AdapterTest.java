package io.tridex.bench.stores;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A store that skipped work, or answered wrongly, would win the benchmark unfairly. */
class AdapterTest {
  private static final int RECORDS = 2_500;

  private record Row(long number, long score) {
    Player player() {
      return Player.of(Records.value(number, score));
    }
  }

  @TempDir Path directory;

  /** The scores by record number, in insertion order. */
  private final Map<Long, Long> model = new LinkedHashMap<>();

  private final SplittableRandom random = new SplittableRandom(7);

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"MACHINE", "CHRONICLE_MAP", "CQENGINE"})
  void givesTheModelsAnswersThroughWritesAndReopenings(StoreKind kind) throws Exception {
    load(kind);
    try (Adapter store = kind.open(directory, Access.SERIAL);
        Session session = store.session()) {
      store.warm();
      assertMatchesModel(kind, session);
      for (int i = 0; i < 300; i++) {
        long number = random.nextLong(RECORDS);
        // A third of the scores tie, some of them below zero.
        long score = i % 3 == 0 ? random.nextLong(-2, 3) : random.nextLong(Records.SCORE_BOUND);
        session.update(number, score);
        model.put(number, score);
      }
      assertMatchesModel(kind, session);
      long floor = Long.MIN_VALUE;
      for (long number = RECORDS; number < RECORDS + 200; number++) {
        Row lowest = rows().min(Comparator.comparingLong(Row::score)).orElseThrow();
        floor = session.replaceLowest(floor, number);
        assertThat(floor).isEqualTo(lowest.score());
        assertThat(session.get(lowest.number())).isNull();
        model.remove(lowest.number());
        model.put(number, floor + Records.score(number));
      }
    }
    assertReopensToModel(kind);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"MACHINE", "CHRONICLE_MAP", "CQENGINE"})
  void syncedWritersOfTheSameRecordsKeepTheIndexesInStep(StoreKind kind) throws Exception {
    load(kind);
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try (Adapter store = kind.open(directory, Access.SYNCED)) {
      Callable<Void> writer =
          () -> {
            try (Session session = store.session()) {
              for (long number = 0; number < 8; number++) {
                session.update(number, ThreadLocalRandom.current().nextLong(Records.SCORE_BOUND));
                session.update(number, number);
              }
            }
            return null;
          };
      for (Future<Void> outcome : threads.invokeAll(Collections.nCopies(4, writer))) {
        outcome.get();
      }
    } finally {
      threads.shutdown();
    }
    LongStream.range(0, 8).forEach(number -> model.put(number, number));
    assertReopensToModel(kind);
  }

  @Test
  void chronicleMapReadsCopiesFromItsFileAndReportsToNobody() throws Exception {
    load(StoreKind.CHRONICLE_MAP);
    try (Adapter store = StoreKind.CHRONICLE_MAP.open(directory, Access.SERIAL);
        Session session = store.session()) {
      store.warm();
      for (Row row : rows().toList()) {
        Arrays.fill((byte[]) session.get(row.number()), (byte) 0);
        assertSame(List.of(session.get(row.number())), List.of(row));
      }
      assertThat(session.get(RECORDS)).isNull();
    }
    assertThat(System.getProperty("chronicle.analytics.disable")).isEqualTo("true");
    assertThat(ClassLoader.getSystemResource("net/openhft/chronicle/analytics/Analytics.class"))
        .isNull();
  }

  @Test
  void smallCacheReachesThePeer() throws Exception {
    SqliteFile sqlite = new SqliteFile(directory.resolve("a.db"), Access.SERIAL, CacheSize.SMALL);
    try (Connection connection = sqlite.connect();
        ResultSet kibibytes = connection.createStatement().executeQuery("PRAGMA cache_size")) {
      assertThat(kibibytes.getLong(1)).isEqualTo(-64 * 1024);
    }
    try (RocksDatabase rocks = new RocksDatabase(directory, Access.SERIAL, CacheSize.SMALL)) {
      assertThat(rocks.db().getLongProperty("rocksdb.block-cache-capacity")).isEqualTo(64 << 20);
    }
  }

  @Test
  void bareFileReallyMovesTheBytes() throws Exception {
    load(StoreKind.MACHINE);
    try (Adapter file = StoreKind.MACHINE.open(directory, Access.SYNCED);
        Session session = file.session()) {
      assertSame(session.inserted(), rows().toList());
      assertThat(session.range(5, 100)).hasSize(100);
      session.update(9, 42);
      assertThat(session.get(0)).isEqualTo(Records.value(9, 42));
    }
    assertThat(Directories.size(directory)).isEqualTo(RECORDS * 124L);
  }

  private void load(StoreKind kind) throws Exception {
    try (Adapter store = kind.open(directory, Access.SERIAL)) {
      store.load(RECORDS);
    }
    LongStream.range(0, RECORDS).forEach(number -> model.put(number, Records.score(number)));
  }

  private void assertReopensToModel(StoreKind kind) throws Exception {
    try (Adapter store = kind.open(directory, Access.PARALLEL_READS);
        Session session = store.session()) {
      assertMatchesModel(kind, session);
    }
  }

  private void assertMatchesModel(StoreKind kind, Session session) throws Exception {
    List<Row> sorted = rows().sorted(Comparator.comparingLong(Row::score)).toList();
    assertSame(session.inserted(), rows().toList());
    assertSame(session.range(Long.MIN_VALUE, 2 * RECORDS), sorted);
    assertThat(session.range(Long.MAX_VALUE, 100)).isEmpty();
    for (int rank = 0; rank < RECORDS; rank += 61) {
      Row row = sorted.get(rank);
      if (session.get(row.number()) instanceof byte[] copy) {
        Arrays.fill(copy, (byte) 0);
      }
      assertSame(List.of(session.get(row.number())), List.of(row));
      List<Row> from = sorted.stream().filter(other -> other.score() >= row.score()).toList();
      assertSame(session.range(row.score(), 100), from.stream().limit(100).toList());
      if (kind.ranks()) {
        assertThat(session.rank(row.number())).isEqualTo(rank);
        assertSame(List.of(session.nth(rank)), List.of(row));
        long high = from.get(random.nextInt(from.size())).score();
        assertThat(session.count(row.score(), high))
            .isEqualTo(from.stream().filter(other -> other.score() <= high).count());
      }
    }
  }

  private Stream<Row> rows() {
    return model.entrySet().stream().map(entry -> new Row(entry.getKey(), entry.getValue()));
  }

  private static void assertSame(List<?> values, List<Row> rows) {
    assertThat(values).hasSameSizeAs(rows);
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      if (values.get(i) instanceof byte[] bytes) {
        assertThat(Arrays.copyOf(bytes, Records.VALUE_BYTES))
            .isEqualTo(Records.value(row.number(), row.score()));
      } else {
        assertThat(values.get(i)).isEqualTo(row.player());
      }
    }
  }
}
