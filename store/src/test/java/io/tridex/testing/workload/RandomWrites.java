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

  public RandomWrites(Random random) {
    this.random = random;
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
    String name = random.nextInt(4) == 0 ? "side" : "main";
    Contents table = expected.tables.get(name);
    if (table == null || random.nextInt(alone ? 15 : 100) == 0) {
      return changeTable(expected, name);
    }
    Consumer<RawTable> write = changeRecord(name, table);
    return store -> write.accept(store.rawTable(name));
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
    Item old = table.items.remove(place);
    int other = random.nextInt(KEYS);
    if (dice == 5) {
      table.items.add(old);
      return raw -> raw.moveToEnd(key);
    } else if (dice == 6) {
      table.items.add(0, old);
      return raw -> raw.moveToFront(key);
    } else if (dice == 7) {
      table.items.add(place, new Item(key, old.value(), now.plus(life)));
      return raw -> raw.expire(key, life);
    } else if (dice == 8 && table.placeOf(other) < 0) {
      bookmarks.moved(name, other);
      table.items.add(place, new Item(other, old.value(), old.expiry()));
      return raw -> raw.rekey(key, other);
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
