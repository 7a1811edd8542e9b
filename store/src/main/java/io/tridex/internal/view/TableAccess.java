package io.tridex.internal.view;

import io.tridex.HashView;
import io.tridex.SortedView;
import io.tridex.error.SchemaException;
import io.tridex.internal.codec.RowFormat;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.query.RowSource;
import io.tridex.internal.query.Selection;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.KeyTaken;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.store.ByteStore;
import io.tridex.internal.text.Names;
import io.tridex.internal.write.TableWriter;
import io.tridex.internal.write.Transaction;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a table and its views read from and write to: the live store, or a snapshot.
 *
 * @param table the definition at opening. Its id, name, key type and codec never change; its
 *     indexes may.
 */
public record TableAccess<K, V>(
    ByteStore engine, RowSource source, TableDef table, RowFormat<K, V> format) {

  public TableAccess<K, V> on(RowSource snapshot) {
    return new TableAccess<>(engine, snapshot, snapshot.definition(table), format);
  }

  public @Nullable Row find(K key, Row.Detail detail) {
    return source.find(table, format.keyBytes(key), detail);
  }

  /** Returns the value of a key, or null. */
  public @Nullable V get(K key) {
    if (!source.equals(engine) || engine.inTransaction()) {
      return format.valueOrNull(find(key, Row.Detail.ALL));
    }
    byte[] lent = engine.lend(table, format.keyBytes(key));
    return lent == null ? null : format.lentValue(lent);
  }

  /** Returns the records that some keys have in one state, in the order of the keys. */
  public Map<K, V> getAll(Iterable<K> keys) {
    List<K> asked = new ArrayList<>();
    keys.forEach(asked::add);
    Map<K, V> found = new LinkedHashMap<>();
    if (!source.equals(engine) || engine.inTransaction()) {
      // Neither changes meanwhile, and a transaction need not fork for this.
      source.definition(table);
      asked.forEach(key -> addIfPresent(found, key, find(key, Row.Detail.ALL)));
      return found;
    }
    List<byte[]> encoded = asked.stream().map(format::keyBytes).toList();
    return source.readAtLength(
        table,
        scope -> {
          found.clear();
          scope.definition(table);
          for (int i = 0; i < asked.size(); i++) {
            K key = asked.get(i);
            Row row = scope.find(table, encoded.get(i), Row.Detail.ALL);
            scope.outside(() -> addIfPresent(found, key, row));
          }
          return found;
        });
  }

  private void addIfPresent(Map<K, V> found, K key, @Nullable Row row) {
    if (row != null) {
      found.put(key, format.value(row));
    }
  }

  /** Runs a write that either changes nothing or does not throw. */
  public <R extends @Nullable Object> R write(Function<TableWriter, R> work) {
    return inTransaction(transaction -> work.apply(transaction.table(table)));
  }

  /** As {@link #write}, with one object less to allocate. */
  public <R extends @Nullable Object> R inTransaction(Function<Transaction, R> work) {
    checkLive();
    try {
      return engine.write(work);
    } catch (KeyTaken taken) {
      throw format.violation(table.name(), taken);
    }
  }

  /** Runs a write of several steps, all of which are undone if one throws. */
  public <R extends @Nullable Object> R writeAtomically(Function<TableWriter, R> work) {
    return write(writer -> writer.transaction().atomically(false, () -> work.apply(writer)));
  }

  /** See {@link ByteStore#beforeOrderedWrite}. */
  public void beforeOrderedWrite() {
    checkLive();
    engine.beforeOrderedWrite(table);
  }

  /** Throws unless another reads the same table, in the same snapshot or in none. */
  void checkSameSource(TableAccess<?, ?> other) {
    String name = table.name();
    if (!engine.equals(other.engine)) {
      throw new IllegalArgumentException(
          "Views of different stores cannot be combined: one is of table '%s', and one of table '%s'"
              .formatted(name, other.table.name()));
    } else if (table.id() != other.table.id()) {
      throw new IllegalArgumentException(
          "Views of different tables cannot be combined: one is of table '%s', and one of %stable '%s'"
              .formatted(
                  name, name.equals(other.table.name()) ? "another " : "", other.table.name()));
    } else if (!source.equals(other.source)) {
      throw new IllegalArgumentException(
          "Views of different snapshots of table '%s' cannot be combined, nor those of a snapshot and of the live table"
              .formatted(name));
    }
  }

  public void checkLive() {
    if (!source.equals(engine)) {
      throw new UnsupportedOperationException(
          "A snapshot of table '" + table.name() + "' is read-only");
    }
  }

  /** Returns the present definition of an index, which must be of the given kind. */
  public IndexDef index(String name, boolean hashed, @Nullable KeyEncoding<?> type) {
    IndexDef index = source.definition(table).index(name);
    if (index == null) {
      String remedy =
          name.equals(Names.KEY_ORDER) ? "; key order must be declared, with Index.keyOrder()" : "";
      throw new SchemaException(
          "Table '%s' has no index %s%s".formatted(table.name(), Names.quote(name), remedy));
    }
    if (index.hashed() != hashed || (type != null && !type.name().equals(index.keyType()))) {
      throw new SchemaException(
          "Index '%s' of table '%s' is a %s index with keys of type %s"
              .formatted(
                  name, table.name(), index.hashed() ? "hashed" : "sorted", index.keyType()));
    }
    return index;
  }

  public <I> SortedView<I, K, V> sorted(IndexDef index, KeyEncoding<I> type) {
    return new IndexView<>(this, Selection.sorted(table, index), type);
  }

  public <I> HashView<I, K, V> hashed(IndexDef index, KeyEncoding<I> type) {
    return new GroupsView<>(this, index, type);
  }
}
