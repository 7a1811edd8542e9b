package io.tridex.compatibility;

import static io.tridex.compatibility.FormatOneSample.WRITTEN;
import static io.tridex.compatibility.FormatOneSample.at;
import static io.tridex.compatibility.FormatTwoSample.YEAR;
import static io.tridex.compatibility.FormatTwoSample.plays;
import static io.tridex.compatibility.FormatTwoSample.song;
import static io.tridex.compatibility.FormatTwoSample.songs;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.compatibility.FormatTwoSample.Genre;
import io.tridex.compatibility.FormatTwoSample.Song;
import io.tridex.internal.disk.FileDisk;
import io.tridex.testing.tools.PlainLogReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The released stores of format 2 open whole. If this fails, mend the code and not the files. */
class FormatTwoTest {
  /** What the sample's moves make of a plain list. */
  private static final List<Integer> ORDER =
      List.of(
          29, 0, 2, 12, 11, 100, 4, 5, 6, 7, 16, 17, 15, 8, 9, 18, 19, 26, 21, 23, 24, 22, 20, 25,
          27, 28, 1, 14);

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "closed, *",
    "killed, *",
    "upgraded, *",
    "closed, log-*",
    "killed, log-*",
    "upgraded, log-*"
  })
  void everyRecordIsThereInEveryOrder(String name, String files) throws IOException {
    new ReleasedStore(2, name).assertOpensWhole(directory, files, name + "-contents.txt");
  }

  @Test
  void theRecordedContentsAreWhatTheProgramStores() throws IOException {
    try (Store store = Store.inMemory(at(WRITTEN))) {
      FormatTwoSample.write(store, "closed");
      assertThat(FormatTwoSample.describe(store))
          .isEqualTo(new ReleasedStore(2, "closed").lines("closed-contents.txt"));
    }
  }

  @ParameterizedTest
  @CsvSource({"closed, *", "killed, *", "upgraded, log-*"})
  void savedCursorsGoOn(String name, String files) throws IOException {
    ReleasedStore released = new ReleasedStore(2, name);
    released.copyTo(directory, files);
    List<String[]> cursors =
        released.lines(name + "-cursors.txt").stream().map(line -> line.split(" ")).toList();
    try (Store store = Store.open(directory, at(WRITTEN))) {
      Table<Integer, Song> songs = songs(store);
      View<Integer, Song> backwards = songs.inserted().reversed();
      for (int passed = 1; passed < ORDER.size(); passed++) {
        List<Integer> rest = ORDER.subList(passed, ORDER.size());
        assertThat(songs.inserted().stream(cursors.get(0)[passed - 1]).map(Map.Entry::getKey))
            .isEqualTo(rest);
        assertThat(backwards.stream(cursors.get(1)[passed - 1]).map(Map.Entry::getKey))
            .isEqualTo(backwards.skip(passed).keys());
        assertThat(songs.scan(Long.parseLong(cursors.get(2)[passed - 1]), 100).keys())
            .isEqualTo(rest);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"closed", "killed", "upgraded"})
  void theProgramGoesOnWhereItStopped(String name) throws IOException {
    new ReleasedStore(2, name).copyTo(directory, "*");
    List<Integer> order = new ArrayList<>(ORDER);
    order.remove((Integer) 11);
    try (Store store =
        Bridge.open(
            new FileDisk(directory),
            at(WRITTEN.plus(Duration.ofHours(1))),
            FormatTwoSample.TUNING)) {
      Table<Integer, Song> songs = songs(store);
      assertThat(plays(store).inserted().keys())
          .containsExactly(Genre.FOLK, Genre.ROCK, Genre.JAZZ);
      // Into every gap and every stretch that the release has left.
      for (int anchor : List.copyOf(order)) {
        songs.put(200 + anchor, song(anchor));
        songs.moveBefore(200 + anchor, anchor);
        order.add(order.indexOf(anchor), 200 + anchor);
      }
      store.compact();
      assertThat(songs.inserted().keys()).isEqualTo(order);
      assertThat(songs.by(YEAR).sum())
          .isEqualTo(songs.inserted().values().stream().mapToLong(Song::seconds).sum());
      assertThat(store.verify().problems()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"closed, 2", "killed, 2", "upgraded, 1"})
  void aReaderWrittenFromTheDocumentReadsThem(String name, int oldestFormat) {
    PlainLogReader reader = new PlainLogReader(new ReleasedStore(2, name).path());
    reader.assertFormatsFit();
    assertThat(reader.formats).startsWith(oldestFormat).endsWith(2);
    assertThat(reader.firstSegment).isGreaterThan(1);
    assertThat(reader.records("songs"))
        .map(row -> Integer.parseUnsignedInt(row.key(), 16) ^ Integer.MIN_VALUE)
        .isEqualTo(ORDER);
    assertThat(reader.hasSoundPlaces("songs")).isTrue();
    assertThat(reader.renumbered("songs")).isPositive();
    assertThat(reader.records("plays"))
        .map(row -> Map.entry(row.key(), row.weights().get("count")))
        .containsExactly(
            Map.entry("464f4c4b", 128L),
            Map.entry("524f434b", Long.MAX_VALUE),
            Map.entry("4a415a5a", Long.MIN_VALUE));
    assertThat(reader.notes)
        .isEqualTo(Map.of("kept", "from the first half", "added", "in the second half"));
  }
}
