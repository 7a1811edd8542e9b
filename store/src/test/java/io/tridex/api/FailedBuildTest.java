package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.LimitException;
import io.tridex.error.UniqueViolationException;
import io.tridex.testing.tools.Logged;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An index that cannot be built names the record that is in its way. */
class FailedBuildTest {
  private static final String NAMED = "Record 'Bad' of table 't' cannot be indexed";

  record Job(long n) {}

  private static final class Bare extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Bare() {
      super(null, null, false, false);
    }
  }

  private final Store store = Store.inMemory();
  private final Table<String, String> table =
      store.table("t", KeyType.STRING_IGNORE_CASE, Codec.STRING);

  @AfterEach
  void close() {
    store.close();
  }

  private Throwable failureOf(Index<byte[], ?> index, String key, String value) {
    table.put("good", "{\"n\":1}");
    table.put(key, value.replace('\'', '"'));
    table.put("last", "{\"n\":3}");
    Throwable failure = catchThrowable(() -> store.rawTable("t").addIndex(index));
    assertThat(store.rawTable("t").indexes()).isEmpty();
    return failure;
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      delimiter = '|',
      textBlock =
          """
          {'n':'x'}         | 'x' is not a valid long
          {'n':{}}          | holds an object, which cannot be an index key
          {'n':2,'w':1.5}   | '1.5' is not a valid long
          {'n':2,'w':[1,2]} | one whole number and not 2
          {'n':2,'w':{}}    | one whole number and not an object
          {'n':2,'w':[{}]}  | one whole number and not an object
          {'n':2            | not valid JSON
          """)
  void aValueThatDoesNotFit(String value, String cause) {
    SortedIndex<byte[], Long> index = Index.sorted("n", KeyType.LONG);
    assertThat(failureOf(index.summing("w"), "Bad", value))
        .isExactlyInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith(NAMED)
        .hasMessageContaining(cause);
  }

  @Test
  void aKeyPastTheLimit() {
    assertThat(
            failureOf(Index.sorted("n", KeyType.STRING), "Bad", "{'n':'" + "x".repeat(5000) + "'}"))
        .isInstanceOf(LimitException.class)
        .hasMessageContainingAll(NAMED, "4 KiB");
  }

  @Test
  void aLongKeyIsCutAndControlsAreEscaped() {
    assertThat(failureOf(Index.keyOrder(), "a\n\033[2J" + "k".repeat(5000), "{}"))
        .isInstanceOf(LimitException.class)
        .message()
        .startsWith("Record 'a\\u000a\\u001b[2Jkkk")
        .hasSizeLessThan(300);
  }

  @Test
  void aUniqueViolationNamesBoth() {
    SortedIndex<byte[], Long> index = Index.sorted("n", KeyType.LONG);
    assertThat(failureOf(index.unique(), "B\rad", "{'n':1}"))
        .hasMessageContaining("'good' and 'B\\u000dad'")
        .isInstanceOfSatisfying(
            UniqueViolationException.class, e -> assertThat(e.holder()).isEqualTo("good"));
  }

  @SuppressWarnings("unchecked") // As a function in Kotlin can.
  private static <T extends Throwable> void raise(Throwable failure) throws T {
    throw (T) failure;
  }

  private Throwable failureOfFunction(Throwable thrown) {
    table.put("good", "1");
    table.put("Bad", "x");
    SortedIndex<String, String> index =
        Index.sorted(
            "f",
            KeyType.STRING,
            value -> {
              if (thrown != null && value.equals("x")) {
                FailedBuildTest.<RuntimeException>raise(thrown);
              }
              return value;
            });
    return catchThrowable(() -> store.table("t", KeyType.STRING_IGNORE_CASE, Codec.STRING, index));
  }

  @Test
  void aFunctionsOwnExceptionComesOutWithANote() {
    for (Throwable thrown :
        List.of(new NumberFormatException(), new AssertionError(), new IOException())) {
      assertThat(failureOfFunction(thrown)).isSameAs(thrown);
      assertThat(thrown.getSuppressed()).extracting(Throwable::getMessage).containsExactly(NAMED);
    }
  }

  @Test
  void oneThatTakesNoNoteIsLogged() {
    Bare thrown = new Bare();
    try (Logged logged = new Logged()) {
      assertThat(failureOfFunction(thrown)).isSameAs(thrown);
      assertThat(logged.await(NAMED).getThrown()).isSameAs(thrown);
    }
  }

  @Test
  void soDoesTheCheckOfAStoredIndex() {
    assertThat(failureOfFunction(null)).isNull();
    Throwable thrown = new IllegalArgumentException("no x");
    assertThat(failureOfFunction(thrown))
        .isExactlyInstanceOf(IllegalArgumentException.class)
        .hasMessage(NAMED + ": no x")
        .cause()
        .isSameAs(thrown);
  }

  @Test
  void aRecordThatTheClassCannotRead() {
    store.table("jobs", KeyType.LONG, Codec.JSON).put(7L, "{\"n\":\"x\"}");
    SortedIndex<Job, Long> index = Index.sorted("n", KeyType.LONG, Job::n);
    assertThatThrownBy(() -> store.table("jobs", KeyType.LONG, Codec.json(Job.class), index))
        .isExactlyInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("Record '7' of table 'jobs'", "rawTable(\"jobs\")");
  }
}
