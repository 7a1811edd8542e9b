package io.tridex.testing.workload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.RawTable;
import io.tridex.Store;
import io.tridex.testing.workload.ExpectedTables.Contents;
import io.tridex.testing.workload.ExpectedTables.Item;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Draws commits at random. Each is made in the expectation first and in a store afterwards, so that
 * its outcome is known even if a crash cuts it short.
 */
public final class RandomWrites implements InstantSource {
  private static final int KEYS = 40;

  /** Rolls a transaction or a savepoint back. */
  private static final class Undo extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final Bookmarks bookmarks = new Bookmarks();
  private final Random random;
  private Instant now = Instant.parse("2030-01-01T00:00:00Z");
  private int serial;
  private boolean notes;

  public RandomWrites(Random random) {
    this.random = random;
  }

  /** Has it write notes too, which a salvage leaves behind. */
  public RandomWrites withNotes() {
    notes = true;
    return this;
  }

  @Override
  public Instant instant() {
    return now;
  }

  /** Returns the cursors that are kept in step with these writes. */
  public Bookmarks bookmarks() {
    return bookmarks;
  }

  public void letTimePass() {
    now = now.plusSeconds(random.nextInt(3));
  }

  /** Makes one commit in {@code expected}, and returns what makes it in a store. */
  public Consumer<Store> next(ExpectedTables expected) {
    return random.nextInt(5) == 0 ? transaction(expected, 0) : write(expected, true);
  }

  private Consumer<Store> transaction(ExpectedTables expected, int depth) {
    boolean undone = random.nextInt(depth == 0 ? 6 : 2) == 0;
    ExpectedTables inside = undone ? expected.at(now) : expected;
    List<Consumer<Store>> steps = new ArrayList<>();
    for (int left = random.nextInt(depth == 0 ? 25 : 8); left >= 0; left--) {
      steps.add(
          depth < 2 && random.nextInt(7) == 0
              ? transaction(inside, depth + 1)
              : write(inside, false));
    }
    BiConsumer<Store, Runnable> atomically =
        random.nextInt(3) == 0 ? Store::bulkLoad : Store::transaction;
    return store -> {
      try {
        atomically.accept(
            store,
            () -> {
              steps.forEach(step -> step.accept(store));
              if (undone) {
                throw new Undo();
              }
            });
      } catch (Undo e) {
        // The expectation has left these steps out.
      }
    };
  }

  private Consumer<Store> write(ExpectedTables expected, boolean alone) {
    if (notes && random.nextInt(25) == 0) {
      return changeNote(expected);
    }
    String name = random.nextInt(4) == 0 ? "side" : "main";
    Contents table = expected.tables.get(name);
    if (table == null || random.nextInt(alone ? 15 : 100) == 0) {
      return changeTable(expected, name);
    }
    int dice = table.items.size() < 3 ? -1 : random.nextInt(60);
    if (dice == 0) {
      List<Consumer<RawTable>> moves = crowd(name, table);
      return store ->
          store.transaction(() -> moves.forEach(move -> move.accept(store.rawTable(name))));
    }
    Consumer<RawTable> write =
        dice > 0 && dice < 11
            ? move(
                name,
                table,
                anyKey(table),
                random.nextInt(4) == 0 ? random.nextInt(KEYS) : anyKey(table),
                random.nextBoolean())
            : changeRecord(name, table);
    return store -> write.accept(store.rawTable(name));
  }

  private Consumer<Store> changeNote(ExpectedTables expected) {
    String name = "n" + random.nextInt(3);
    String text = random.nextInt(4) == 0 ? "" : "" + ++serial;
    expected.notes.compute(name, (key, old) -> text.isEmpty() ? null : text);
    return store -> Notes.set(store, name, text);
  }

  private int anyKey(Contents table) {
    return table.items.get(random.nextInt(table.items.size())).key();
  }

  /**
   * Puts a few records into one gap by turns. Under a tiny tuning every third move or so opens a
   * lane, and some thirty have the stretches renumbered.
   */
  private List<Consumer<RawTable>> crowd(String name, Contents table) {
    int[] keys = {anyKey(table), anyKey(table), anyKey(table), anyKey(table)};
    int anchor = anyKey(table);
    boolean before = random.nextBoolean();
    boolean nests = random.nextInt(3) == 0;
    List<Consumer<RawTable>> moves = new ArrayList<>();
    for (int left = random.nextInt(50); left >= 0; left--) {
      int key = keys[left % keys.length];
      moves.add(move(name, table, key, anchor, nests ? left % 2 == 0 : before));
      anchor = nests ? key : anchor;
    }
    return moves;
  }

  private Consumer<RawTable> move(
      String name, Contents table, int key, int anchor, boolean before) {
    bookmarks.moved(name, key);
    boolean present = table.move(key, anchor, before);
    return raw ->
        assertThat(before ? raw.moveBefore(key, anchor) : raw.moveAfter(key, anchor))
            .as("whether %d and %d are present", key, anchor)
            .isEqualTo(present);
  }

  private Consumer<Store> changeTable(ExpectedTables expected, String name) {
    Contents table = expected.tables.computeIfAbsent(name, absent -> new Contents());
    int dice = table.items.isEmpty() ? 2 : random.nextInt(12);
    String index = ExpectedTables.INDEXES.get(random.nextInt(ExpectedTables.INDEXES.size()));
    if (dice == 0) {
      bookmarks.forget(name);
      expected.tables.remove(name);
      return store -> store.dropTable(name);
    } else if (dice == 1) {
      table.items.clear();
      return store -> store.rawTable(name).clear();
    } else if (table.indexes.remove(index)) {
      bookmarks.forget(name, index);
      return store -> store.dropIndex(name, index);
    }
    table.indexes.add(index);
    Set<String> indexes = new TreeSet<>(table.indexes);
    return store -> ExpectedTables.declare(store, name, indexes);
  }

  private Consumer<RawTable> changeRecord(String name, Contents table) {
    int key = random.nextInt(KEYS);
    int place = table.placeOf(key);
    bookmarks.moved(name, key);
    Duration life = Duration.ofSeconds(1 + random.nextInt(40));
    int dice = random.nextInt(place < 0 ? 5 : 11);
    if (dice < 5) {
      // Now and then a value is longer than a segment.
      int padding = random.nextInt(random.nextInt(30) == 0 ? 1500 : 40);
      String value = ++serial + ":" + "x".repeat(padding);
      table.put(new Item(key, value, dice == 0 ? now.plus(life) : null));
      byte[] bytes = value.getBytes(UTF_8);
      return switch (dice) {
        case 0 -> raw -> raw.put(key, bytes, life);
        case 1 -> putUnderNewId(table, key, bytes);
        default -> raw -> raw.put(key, bytes);
      };
    }
    int other = random.nextInt(KEYS);
    if (dice == 8 && table.placeOf(other) < 0) {
      bookmarks.moved(name, other);
      table.rekey(key, other);
      return raw -> raw.rekey(key, other);
    }
    Item old = table.items.remove(place);
    if (dice == 5) {
      table.add(old, false);
      return raw -> raw.moveToEnd(key);
    } else if (dice == 6) {
      table.add(old, true);
      return raw -> raw.moveToFront(key);
    } else if (dice == 7) {
      table.items.add(place, new Item(key, old.value(), now.plus(life)));
      return raw -> raw.expire(key, life);
    }
    return raw -> raw.remove(key);
  }

  /** The id is part of the expectation from when it is drawn, which is before its commit. */
  private static Consumer<RawTable> putUnderNewId(Contents table, int key, byte[] value) {
    return raw -> {
      long id = raw.nextId();
      assertThat(id).as("a new id").isGreaterThan(table.lastId);
      table.lastId = id;
      raw.put(key, value);
    };
  }
}
