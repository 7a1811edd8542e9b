package io.tridex.compatibility;

import static io.tridex.compatibility.FormatOneSample.WRITTEN;
import static io.tridex.compatibility.FormatOneSample.at;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.internal.disk.FileDisk;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.Tunings;
import io.tridex.testing.workload.Notes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The program that wrote the stores in {@code format-2}. Those files are never written again. */
final class FormatTwoSample {
  /** The usual pages, with small segments, and labels so coarse that a few moves open a lane. */
  static final Tuning TUNING =
      Tunings.with(
          Tuning.DEFAULT, Map.of("minSegmentBytes", 1 << 15, "labelBits", 3, "background", false));

  enum Genre {
    ROCK,
    JAZZ,
    FOLK
  }

  record Song(Genre genre, int year, long seconds, List<String> tags) {}

  static final SortedIndex<Song, Integer> YEAR =
      Index.sorted("year", KeyType.INT, Song::year).summing("seconds");

  private FormatTwoSample() {}

  static Table<Integer, Song> songs(Store store) {
    return store.table(
        "songs",
        KeyType.INT,
        Codec.json(Song.class),
        YEAR,
        Index.sortedEach("tags", KeyType.STRING, Song::tags)
            .summing(song -> (song.year() % 5 - 2L) << song.year() % 50),
        Index.sorted("genre", KeyType.ofEnum(Genre.class), Song::genre));
  }

  static Table<Genre, Long> plays(Store store) {
    return store.table(
        "plays",
        KeyType.ofEnum(Genre.class),
        Codec.LONG,
        Index.sorted("count", KeyType.LONG, (Long count) -> count).summing(count -> count));
  }

  static Song song(int number) {
    return new Song(
        Genre.values()[number % 3],
        1960 + number * 7 % 40,
        number * 31L % 400,
        List.of("a" + number % 2, "b" + number % 5).subList(0, number % 3));
  }

  /** Writes what a compaction then carries, in all but the upgraded store. */
  static void writeFirstHalf(Store store) {
    Table<Integer, Song> songs = songs(store);
    IntStream.range(0, 30).forEach(i -> songs.put(i, song(i)));
    plays(store).put(Genre.ROCK, Long.MAX_VALUE);
    plays(store).put(Genre.JAZZ, Long.MIN_VALUE);
    plays(store).put(Genre.FOLK, 128L);
    songs.moveBefore(29, 0);
    songs.moveAfter(1, 28);
    // These open lanes at one spot until their stretches have to be renumbered.
    IntStream.range(0, 40).forEach(i -> songs.moveAfter(10 + i % 5, 3));
    songs.expire(11, Duration.ofHours(1));
    Notes.set(store, "kept", "from the first half");
    Notes.set(store, "removed", "soon");
  }

  /** Writes what only the log of the killed store holds. */
  static void writeSecondHalf(Store store) {
    Table<Integer, Song> songs = songs(store);
    // Each goes between the last two, which cuts lanes into several stretches.
    for (int i = 1; i < 40; i++) {
      int anchor = 20 + (i - 1) % 7;
      if (i % 2 == 0) {
        songs.moveBefore(20 + i % 7, anchor);
      } else {
        songs.moveAfter(20 + i % 7, anchor);
      }
    }
    IntStream.range(0, 40).forEach(i -> songs.moveBefore(15 + i % 3, 8));
    songs.put(12, song(52)); // The same year, with another weight.
    songs.remove(3);
    songs.remove(13);
    songs.moveToEnd(14);
    songs.rekey(10, 100);
    store.transaction(
        () -> {
          plays(store).moveBefore(Genre.FOLK, Genre.ROCK);
          Notes.set(store, "removed", "");
          Notes.set(store, "added", "in the second half");
        });
  }

  /** Gives a table that release 1.0.0 wrote a sum and a move. */
  static void upgradePeople(Store store) {
    sumScores(store);
    store.rawTable("people").moveAfter("p20", "p1");
  }

  static void sumScores(Store store) {
    store
        .rawTable("people")
        .addIndex(Index.<byte[], String>sorted("total", KeyType.STRING, "team").summing("score"));
  }

  /** As {@link FormatOneSample#describe}, and then the sums and the notes, if there are any. */
  static List<String> describe(Store store) {
    List<String> lines = new ArrayList<>(FormatOneSample.describe(store));
    for (String name : store.tableNames()) {
      RawTable table = store.rawTable(name);
      for (IndexInfo index : table.indexes().stream().filter(IndexInfo::summing).toList()) {
        View<Object, byte[]> view = table.sortedBy(index.name());
        lines.add(
            "sums of %s.%s, field %s: %s"
                .formatted(name, index.name(), index.summedField(), runningSums(view)));
      }
    }
    Notes.of(store).forEach((name, text) -> lines.add("note " + name + ": " + text));
    return lines;
  }

  private static String runningSums(View<Object, byte[]> view) {
    return each(view.count(), size -> view.limit(size).sum());
  }

  private static String each(long last, IntFunction<Object> word) {
    return IntStream.rangeClosed(1, (int) last)
        .mapToObj(number -> word.apply(number).toString())
        .collect(Collectors.joining(" "));
  }

  /** Returns a line each of the cursors between all songs: forwards, backwards, and of a scan. */
  private static List<String> cursors(Table<Integer, Song> songs) {
    return List.of(
        each(songs.size() - 1, size -> songs.inserted().page(null, size).next()),
        each(songs.size() - 1, size -> songs.inserted().reversed().page(null, size).next()),
        each(songs.size() - 1, size -> songs.scan(0, size).next()));
  }

  /** Takes a new directory, and {@code closed}, {@code killed} or {@code upgraded}. */
  public static void main(String[] arguments) throws IOException {
    String name = arguments[1];
    Path directory = Files.createDirectories(Path.of(arguments[0], name));
    if (name.equals("upgraded")) {
      new ReleasedStore(1, "killed").copyTo(directory, "*");
    }
    try (Store store = Bridge.open(new FileDisk(directory), at(WRITTEN), TUNING)) {
      write(store, name);
      Files.write(directory.resolveSibling(name + "-contents.txt"), describe(store));
      Files.write(directory.resolveSibling(name + "-cursors.txt"), cursors(songs(store)));
      if (name.equals("killed")) {
        store.transaction(() -> dieWhileWriting(store));
      }
    }
  }

  static void write(Store store, String name) {
    if (name.equals("upgraded")) {
      upgradePeople(store);
      writeFirstHalf(store); // Without compaction, so that segments of both formats remain.
    } else {
      writeFirstHalf(store);
      store.compact();
    }
    writeSecondHalf(store);
  }

  /** Leaves the parts of a transaction that never commits at the end of the log. */
  private static void dieWhileWriting(Store store) {
    songs(store).moveAfter(0, 100);
    Notes.set(store, "kept", "never committed");
    store.snapshot().close();
    Runtime.getRuntime().halt(0);
  }
}
