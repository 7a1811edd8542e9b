package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.UniqueViolationException;
import io.tridex.internal.disk.MemoryDisk;
import io.tridex.testing.tools.Tunings;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The shortcuts of a lookup, past the indexes or with no copy, never change what it finds. */
class FreshReadTest {
  private static final ThreadLocal<Runnable> WHILE_DECODING =
      ThreadLocal.withInitial(() -> () -> {});

  record Inner(int number) {
    Inner {
      WHILE_DECODING.get().run();
    }
  }

  record Outer(Inner inner, String after) {}

  private final Store store =
      Bridge.open(
          new MemoryDisk(),
          Options.defaults().durability(Durability.ASYNC),
          Tunings.small(false, 1));
  private final Table<Integer, String> table =
      store.table(
          "t",
          KeyType.INT,
          Codec.STRING,
          Index.hashed("u", KeyType.STRING, (String text) -> text).unique());

  @AfterEach
  void close() {
    WHILE_DECODING.remove();
    store.close();
  }

  @Test
  void aKeyThatWasJustReadShowsEveryKindOfChange() {
    BiConsumer<Runnable, String> check =
        (change, expected) -> {
          table.put(1, "old");
          assertThat(table.get(1)).isEqualTo("old");
          change.run();
          assertThat(table.get(1)).isEqualTo(expected);
          store.transaction(() -> assertThat(table.containsKey(1)).isEqualTo(expected != null));
        };
    check.accept(() -> table.put(1, "new"), "new");
    check.accept(() -> table.remove(1), null);
    check.accept(table::clear, null);
    check.accept(() -> store.transaction(() -> forkAfter(() -> table.put(1, "forked"))), "forked");
    check.accept(() -> assertThatThrownBy(() -> store.transaction(this::failInAFork)), "old");
    check.accept(store::compact, "old");
    check.accept(() -> table.rekey(1, 2), null);
  }

  private void forkAfter(Runnable write) {
    write.run();
    assertThat(table.inserted().count()).isPositive();
  }

  private void failInAFork() {
    forkAfter(() -> table.put(1, "undone"));
    assertThat(table.get(1)).isEqualTo("undone");
    throw new IllegalStateException();
  }

  @Test
  void aConstructorThatReadsTheStoreDoesNotSpoilTheRecordAroundIt() {
    Table<Integer, Outer> records = store.table("records", KeyType.INT, Codec.json(Outer.class));
    Outer outer = new Outer(new Inner(1), "the rest");
    records.put(1, outer);
    table.put(1, "x".repeat(100));
    WHILE_DECODING.set(() -> assertThat(table.get(1)).hasSize(100));

    assertThat(records.get(1)).isEqualTo(outer);
  }

  /** Loads rebuild their filter of free keys now and then, among forks and rollbacks. */
  @Test
  void aLoadNeverTakesATakenKeyForAFreeOne() {
    Random random = new Random(1);
    Map<Integer, String> model = new HashMap<>();
    for (int round = 0; round < 400; round++) {
      if (round % 20 == 0) {
        table.clear();
        model.clear();
      }
      store.transaction(() -> writeSome(model, random, 2));
      store.transaction(() -> assertThat(model.keySet()).allMatch(table::containsKey));
    }
    assertThat(table.asMap()).isEqualTo(model);
    assertThat(store.verify().problems()).isEmpty();
  }

  private void writeSome(Map<Integer, String> model, Random random, int depth) {
    for (int left = random.nextInt(12); left > 0; left--) {
      int key = random.nextInt(600);
      String value = "v" + random.nextInt(1200);
      if (random.nextBoolean()) {
        assertThat(table.get(key)).isEqualTo(model.get(key));
      }
      if (depth > 0 && random.nextInt(8) == 0) {
        Runnable undone =
            () -> {
              Map<Integer, String> copy = new HashMap<>(model);
              IntStream.range(key, key + 40).peek(copy::remove).forEach(table::remove);
              writeSome(copy, random, depth - 1);
              throw new IllegalStateException("undone");
            };
        assertThatThrownBy(() -> store.transaction(undone)).hasMessage("undone");
      } else if (model.containsValue(value) && !value.equals(model.get(key))) {
        assertThatThrownBy(() -> table.put(key, value))
            .isInstanceOf(UniqueViolationException.class);
      } else {
        table.put(key, value);
        model.put(key, value);
      }
    }
  }
}
