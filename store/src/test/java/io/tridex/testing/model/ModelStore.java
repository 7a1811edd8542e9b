package io.tridex.testing.model;

import io.tridex.Change;
import io.tridex.Table;
import io.tridex.error.SchemaException;
import java.math.BigDecimal;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The naive store: a {@code LinkedHashMap} per table, all copied for a savepoint or a snapshot. */
final class ModelStore implements Subject {
  /**
   * A place in insertion order.
   *
   * @param label rises along the order, and serves cursors alone
   * @param since when it was taken
   * @param between whether it was taken by a move beside another record
   */
  record Spot(BigDecimal label, long since, boolean between) {}

  /** A record. Its stamp breaks ties in indexes. */
  record Stored(Object key, Item item, long expiry, long stamp, Spot spot) {
    static final long NEVER = Long.MAX_VALUE;

    Map.Entry<Object, Item> entry() {
      return Map.entry(key, item);
    }
  }

  /** One building of an index. */
  record Built(ModelIndex index, long id) {}

  record Contents(long id, Map<String, Built> indexes, LinkedHashMap<Object, Stored> records) {}

  final InstantSource clock;

  final ModelCursors cursors = new ModelCursors();

  private final Map<Long, ModelTable> tables = new HashMap<>();
  private final List<Runnable> undelivered = new ArrayList<>();
  private Map<String, Contents> contents = new HashMap<>();
  private long counter;
  private int depth;

  ModelStore(InstantSource clock) {
    this.clock = clock;
  }

  boolean inTransaction() {
    return depth > 0;
  }

  long nextNumber() {
    return ++counter;
  }

  Contents contents(String name, long id) {
    Contents found = contents.get(name);
    if (found == null || found.id != id) {
      throw new SchemaException("no table");
    }
    return found;
  }

  private Map<String, Contents> copy() {
    Map<String, Contents> copy = new HashMap<>();
    contents.forEach(
        (name, table) ->
            copy.put(
                name,
                new Contents(
                    table.id, new HashMap<>(table.indexes), new LinkedHashMap<>(table.records))));
    return copy;
  }

  <R> R atomically(Supplier<R> work) {
    Map<String, Contents> saved = copy();
    int events = undelivered.size();
    depth++;
    try {
      return work.get();
    } catch (RuntimeException e) {
      contents = saved;
      undelivered.subList(events, undelivered.size()).clear();
      throw e;
    } finally {
      depth--;
      afterCommit(() -> {});
    }
  }

  void afterCommit(Runnable delivery) {
    undelivered.add(delivery);
    if (depth == 0) {
      undelivered.forEach(Runnable::run);
      undelivered.clear();
    }
  }

  /** The model does not hide expired records: it is told whenever the clock has moved. */
  void removeExpired() {
    for (Contents table : contents.values()) {
      table.records.values().stream()
          .filter(stored -> stored.expiry <= clock.millis())
          .sorted(Comparator.comparingLong(Stored::expiry).thenComparingLong(Stored::stamp))
          .toList()
          .forEach(stored -> tables.get(table.id).remove(stored.key, Change.Cause.EXPIRY));
    }
  }

  @Override
  public Table<Object, Item> table(String name, Keys keys, List<ModelIndex> indexes) {
    return atomically(
        () -> {
          Contents found =
              contents.computeIfAbsent(
                  name,
                  absent -> new Contents(nextNumber(), new HashMap<>(), new LinkedHashMap<>()));
          ModelTable table =
              tables.computeIfAbsent(found.id, id -> new ModelTable(this, name, id, keys));
          for (ModelIndex index : indexes) {
            Built built = found.indexes.get(index.name());
            if (built == null || !built.index.equals(index)) {
              found.indexes.put(index.name(), new Built(index, nextNumber()));
              // Of several faults, a build meets that of the oldest record.
              found.records.values().stream()
                  .sorted(Comparator.comparingLong(Stored::stamp))
                  .forEach(old -> table.check(index, old.key, old.item));
            }
          }
          return table;
        });
  }

  @Override
  public boolean dropTable(String name) {
    tables.get(contents.get(name).id).clear();
    return contents.remove(name) != null;
  }

  @Override
  public boolean dropIndex(String table, String index) {
    return contents.get(table).indexes.remove(index) != null;
  }

  @Override
  public void transaction(boolean bulk, Runnable work) {
    atomically(
        () -> {
          work.run();
          return null;
        });
  }

  @Override
  public Frozen freeze(Table<Object, Item> table) {
    ModelStore frozen = new ModelStore(InstantSource.fixed(clock.instant()));
    frozen.contents = copy();
    return new Frozen(((ModelTable) table).in(frozen), () -> {});
  }
}
