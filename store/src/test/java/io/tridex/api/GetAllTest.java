package io.tridex.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Snapshot;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.SchemaException;
import io.tridex.testing.tools.ManualClock;
import io.tridex.testing.tools.Threads;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Several records by key, from one state. */
class GetAllTest {
  private final ManualClock clock = new ManualClock();
  private final Store store = Store.inMemory(Options.defaults().clock(clock));
  private final Table<String, Long> table =
      store.table("t", KeyType.STRING_IGNORE_CASE, Codec.LONG);

  @BeforeEach
  void fill() {
    table.putAll(Map.of("a", 1L, "b", 2L, "c", 3L));
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void thosePresentComeOnceInTheOrderAndSpellingAsked() {
    table.put("gone", 4L, Duration.ofSeconds(1));
    clock.advance(Duration.ofSeconds(1));
    List<String> keys = List.of("c", "none", "A", "gone", "c", "b");
    assertThat(table.getAll(keys)).hasToString("{c=3, A=1, b=2}");
    assertThat(store.inTransaction(() -> table.getAll(keys))).hasToString("{c=3, A=1, b=2}");
    assertThat(table.getAll(List.of())).isEmpty();
    assertThatNullPointerException().isThrownBy(() -> table.getAll(Arrays.asList("a", null)));
  }

  @Test
  void theKeysMayBeReadOnceFromTheStoreItself() {
    Iterator<String> keys = table.asMap().keySet().iterator();
    assertThat(table.getAll(() -> keys)).isEqualTo(table.asMap());
  }

  @Test
  void aSnapshotGivesItsOwnStateAndATransactionItsOwnWrites() {
    List<String> keys = List.of("a", "b", "d");
    try (Snapshot snapshot = store.snapshot()) {
      store.transaction(
          () -> {
            table.remove("a");
            table.put("d", 4L);
            assertThat(table.getAll(keys)).hasToString("{b=2, d=4}");
            assertThat(snapshot.table(table).getAll(keys)).hasToString("{a=1, b=2}");
          });
    }
  }

  @Test
  void aCommitBetweenTwoKeysIsNotSeen() {
    AtomicReference<Runnable> meanwhile = new AtomicReference<>(() -> {});
    Codec<String> slow =
        new Codec<>() {
          @Override
          public String name() {
            return "slow";
          }

          @Override
          public byte[] encode(String text) {
            return text.getBytes(UTF_8);
          }

          @Override
          public String decode(byte[] bytes) {
            meanwhile.getAndSet(() -> {}).run();
            return new String(bytes, UTF_8);
          }
        };
    Table<Integer, String> texts = store.table("texts", KeyType.INT, slow);
    List<Integer> keys = IntStream.range(0, 1000).boxed().toList();
    store.transaction(() -> keys.forEach(key -> texts.put(key, "old")));
    meanwhile.set(() -> Threads.start(texts::clear).join());
    assertThat(texts.getAll(keys)).hasSameSizeAs(keys);
    assertThat(texts.size()).isZero();
  }

  @Test
  void aDroppedTableRefusesEvenNoKeys() {
    store.dropTable("t");
    assertThatThrownBy(() -> table.getAll(List.of())).isInstanceOf(SchemaException.class);
  }
}
