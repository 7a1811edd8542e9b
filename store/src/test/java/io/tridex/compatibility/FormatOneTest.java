package io.tridex.compatibility;

import static io.tridex.compatibility.FormatOneSample.EMAIL;
import static io.tridex.compatibility.FormatOneSample.SCORE;
import static io.tridex.compatibility.FormatOneSample.WRITTEN;
import static io.tridex.compatibility.FormatOneSample.at;
import static io.tridex.compatibility.FormatOneSample.describe;
import static io.tridex.compatibility.FormatOneSample.people;
import static io.tridex.compatibility.FormatOneSample.person;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.compatibility.FormatOneSample.Person;
import io.tridex.error.UniqueViolationException;
import io.tridex.testing.tools.PlainLogReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mapdb.Serializer;

/** Stores that release 1.0.0 wrote open whole. If this fails, mend the code and not the files. */
class FormatOneTest {
  private static final Path RELEASED = Path.of("src/test/released/format-1");

  @TempDir Path directory;

  private void copy(String store, String pattern) throws IOException {
    new ReleasedStore(1, store).copyTo(directory, pattern);
  }

  private static List<String> contents() throws IOException {
    return Files.readAllLines(RELEASED.resolve("contents.txt"));
  }

  @ParameterizedTest
  @CsvSource({"closed, *", "killed, *", "closed, log-*", "killed, log-*"})
  void everyRecordIsThereInEveryOrder(String name, String files) throws IOException {
    new ReleasedStore(1, name).assertOpensWhole(directory, files, "contents.txt");
  }

  @Test
  void savedCursorsOfAHashedIndexGoOn() throws IOException {
    copy("closed", "*");
    List<String> cursors = Files.readAllLines(RELEASED.resolve("closed-hashed-cursors.txt"));
    try (Store store = Store.open(directory, at(WRITTEN))) {
      View<Object, byte[]> team = store.rawTable("people").hashedBy("team").equalTo("team0");
      assertThat(team.stream(cursors.get(0)).map(Map.Entry::getKey))
          .isNotEmpty()
          .isEqualTo(team.skip(3).keys());
      assertThat(team.reversed().stream(cursors.get(1)).map(Map.Entry::getKey))
          .isEqualTo(team.reversed().skip(3).keys());
    }
  }

  @Test
  void theRecordedContentsAreWhatTheProgramStores() throws IOException {
    try (Store store = Store.inMemory(at(WRITTEN))) {
      FormatOneSample.writeFirstHalf(store);
      FormatOneSample.writeSecondHalf(store);
      assertThat(describe(store)).isEqualTo(contents());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"closed", "killed"})
  void theProgramGoesOnWhereItStopped(String name) throws IOException {
    copy(name, "*");
    String cursor = Files.readString(RELEASED.resolve(name + "-cursor.txt")).strip();
    try (Store store = Store.open(directory, at(WRITTEN))) {
      Table<String, Person> people = people(store);
      assertThat(people.get("renamed")).isEqualTo(person(11));
      assertThat(people.by(SCORE).page(cursor, 1).entries())
          .containsExactly(people.by(SCORE).nth(10));
      assertThat(store.table("codec-mapdb", KeyType.INT, Codec.of(Serializer.BIG_DECIMAL)).get(1))
          .isEqualTo(new BigDecimal("1.50"));
      assertThatThrownBy(() -> people.put("twin", person(1)))
          .isInstanceOf(UniqueViolationException.class);
      assertThat(people.nextId()).isEqualTo(83);
    }
    try (Store store = Store.open(directory, at(WRITTEN.plus(Duration.ofHours(1))))) {
      Table<String, Person> people = people(store);
      assertThat(people.asMap())
          .hasSize(78)
          .doesNotContainKeys("p2", "p81")
          .containsKeys("p3", "p82");
      people.put("twin", person(1));
      store.compact();
      assertThat(people.by(EMAIL).equalTo("p1@example.org").keys()).containsExactly("twin");
      assertThat(store.verify().problems()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"closed", "killed"})
  void aReaderWrittenFromTheDocumentReadsThem(String name) throws IOException {
    PlainLogReader reader = new PlainLogReader(RELEASED.resolve(name));
    assertThat(reader.definitions)
        .hasSize((int) contents().stream().filter(line -> line.startsWith("table ")).count());
    assertThat(reader.formats).containsOnly(1);
    assertThat(reader.records("people")).hasSize(80);
    assertThat(reader.lastIds).containsEntry("people", 82L);
  }
}
