package io.tridex.internal.table;

import static java.util.Objects.requireNonNull;

import io.tridex.Change;
import io.tridex.HashIndex;
import io.tridex.HashView;
import io.tridex.Scan;
import io.tridex.SortedIndex;
import io.tridex.SortedView;
import io.tridex.Subscription;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.internal.codec.RowFormat;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.link.TableLink;
import io.tridex.internal.map.KeyOrderMap;
import io.tridex.internal.map.TableMap;
import io.tridex.internal.query.RowSource;
import io.tridex.internal.query.Selection;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Row;
import io.tridex.internal.schema.Indexer;
import io.tridex.internal.schema.KeySource;
import io.tridex.internal.schema.Schema;
import io.tridex.internal.text.Names;
import io.tridex.internal.view.RangeView;
import io.tridex.internal.view.TableAccess;
import io.tridex.internal.write.TableWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A table of the engine, seen through a key type and a codec. */
public class TypedTable<K, V> implements Table<K, V>, TableLink.Source {
  final TableAccess<K, V> access;
  final Schema schema;

  private final RowFormat<K, V> format;

  /** Kept for as long as the table's definition stays the same. Guarded by the write lock. */
  private @Nullable Indexer indexer;

  public TypedTable(TableAccess<K, V> access, Schema schema) {
    this.access = access;
    this.schema = schema;
    this.format = access.format();
  }

  /** Returns this table as it is in a snapshot. */
  TypedTable<K, V> on(RowSource snapshot) {
    return new TypedTable<>(access.on(snapshot), schema);
  }

  @Override
  public String name() {
    return access.table().name();
  }

  @Override
  public @Nullable V get(K key) {
    return access.get(key);
  }

  @Override
  public Map<K, V> getAll(Iterable<K> keys) {
    return access.getAll(keys);
  }

  @Override
  public TableLink link() {
    return new ServerLink<>(access);
  }

  @Override
  public boolean containsKey(K key) {
    return access.find(key, Row.Detail.KEY) != null;
  }

  @Override
  public long size() {
    return access.source().read(scope -> scope.size(access.table()));
  }

  @Override
  public void put(K key, V value) {
    put(key, value, null, true);
  }

  @Override
  public void put(K key, V value, Duration timeToLive) {
    if (timeToLive.isNegative() || timeToLive.isZero()) {
      throw new IllegalArgumentException("The time to live must be positive, not " + timeToLive);
    }
    put(key, value, timeToLive, true);
  }

  @Override
  public boolean putIfAbsent(K key, V value) {
    return put(key, value, null, false);
  }

  private boolean put(K key, V value, @Nullable Duration timeToLive, boolean replace) {
    KeySource.Input input =
        new KeySource.Input(format.keyBytes(key), format.valueBytes(value), format.codec(), value);
    return access.inTransaction(
        transaction -> {
          TableWriter writer = transaction.table(access.table());
          byte[] indexKeys = indexKeys(writer, input);
          Row old = writer.findToDiscard(input.key());
          if (old != null && !replace) {
            return false;
          }
          long expiry =
              timeToLive == null ? Row.NEVER : Expiry.after(transaction.now(), timeToLive);
          writer.put(old, input.key(), spelling(key, old), input.bytes(), indexKeys, expiry);
          return true;
        });
  }

  private byte[] indexKeys(TableWriter writer, KeySource.Input input) {
    if (indexer == null || !indexer.isFor(writer.definition())) {
      indexer = schema.indexer(writer.definition());
    }
    return indexer.keys(input);
  }

  private byte @Nullable [] spelling(K key, @Nullable Row old) {
    return old == null ? format.spelling(key) : old.spelling();
  }

  @Override
  public void putAll(Map<? extends K, ? extends V> records) {
    access.writeAtomically(
        writer -> {
          records.forEach(this::put);
          return true;
        });
  }

  @Override
  public @Nullable V update(K key, UnaryOperator<V> function) {
    requireNonNull(function, "function");
    return compute(
        key,
        (same, old) ->
            old == null
                ? null
                : requireNonNull(
                    function.apply(old),
                    "The function of update() returned null; use compute() to remove"));
  }

  @Override
  public @Nullable V merge(
      K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    requireNonNull(value, "value");
    requireNonNull(function, "function");
    return compute(key, (same, old) -> old == null ? value : function.apply(old, value));
  }

  @Override
  public @Nullable V compute(
      K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    // A copy, since the function may change a key that is an array.
    byte[] keyBytes = format.keyBytes(key).clone();
    return access.inTransaction(
        transaction -> {
          TableWriter writer = transaction.table(access.table());
          Row seen = writer.find(keyBytes);
          long version = transaction.version();
          return transaction.atomically(
              false,
              () -> {
                V value = function.apply(key, format.valueOrNull(seen));
                // The function may itself have written, even to this record or the table's
                // definition.
                boolean wrote = transaction.version() != version;
                TableWriter current = wrote ? transaction.table(access.table()) : writer;
                replace(current, key, keyBytes, wrote ? current.find(keyBytes) : seen, value);
                return value;
              });
        });
  }

  private void replace(
      TableWriter writer, K key, byte[] keyBytes, @Nullable Row old, @Nullable V value) {
    if (value != null) {
      KeySource.Input input =
          new KeySource.Input(keyBytes, format.valueBytes(value), format.codec(), value);
      long expiry = old == null ? Row.NEVER : old.expiry();
      writer.put(
          old, keyBytes, spelling(key, old), input.bytes(), indexKeys(writer, input), expiry);
    } else if (old != null) {
      writer.remove(old);
    }
  }

  /** Runs a write on a record if it is present, and returns whether it was. */
  private boolean ifPresent(K key, BiConsumer<TableWriter, Row> work) {
    byte[] keyBytes = format.keyBytes(key);
    return access.write(
        writer -> {
          Row old = writer.find(keyBytes);
          if (old != null) {
            work.accept(writer, old);
          }
          return old != null;
        });
  }

  @Override
  public boolean remove(K key) {
    byte[] keyBytes = format.keyBytes(key);
    return access.write(writer -> writer.remove(keyBytes));
  }

  @Override
  public void clear() {
    access.write(
        writer -> {
          writer.clear();
          return true;
        });
  }

  @Override
  public boolean rekey(K from, K to) {
    byte[] keyBytes = format.keyBytes(to);
    return ifPresent(
        from,
        (writer, old) -> {
          IndexDef keyOrder = writer.definition().index(Names.KEY_ORDER);
          Row.Content renamed =
              new Row.Content(
                  keyBytes, format.spelling(to), old.value(), new byte[0], old.expiry());
          writer.rekey(
              old,
              Indexer.rekeyed(
                  writer.definition(),
                  old,
                  renamed,
                  keyOrder == null ? Map.of() : Map.of(keyOrder.id(), KeySource.PRIMARY_KEY)));
        });
  }

  @Override
  public boolean moveToEnd(K key) {
    return ifPresent(key, (writer, old) -> writer.move(old, false));
  }

  @Override
  public boolean moveToFront(K key) {
    return ifPresent(key, (writer, old) -> writer.move(old, true));
  }

  @Override
  public boolean moveBefore(K key, K anchor) {
    return moveBeside(key, anchor, true);
  }

  @Override
  public boolean moveAfter(K key, K anchor) {
    return moveBeside(key, anchor, false);
  }

  private boolean moveBeside(K key, K anchor, boolean before) {
    byte[] keyBytes = format.keyBytes(key);
    byte[] anchorBytes = format.keyBytes(requireNonNull(anchor, "anchor"));
    return access.write(writer -> writer.moveBeside(keyBytes, anchorBytes, before));
  }

  @Override
  public long nextId() {
    access.checkLive();
    return access.engine().nextId(access.table());
  }

  @Override
  public boolean expire(K key, Duration timeToLive) {
    requireNonNull(timeToLive, "timeToLive");
    return ifPresent(
        key,
        (writer, old) ->
            writer.setExpiry(old, Expiry.after(writer.transaction().now(), timeToLive)));
  }

  @Override
  public boolean expireAt(K key, Instant instant) {
    requireNonNull(instant, "instant");
    return ifPresent(
        key,
        (writer, old) -> writer.setExpiry(old, Expiry.at(instant, writer.transaction().now())));
  }

  @Override
  public boolean persist(K key) {
    byte[] keyBytes = format.keyBytes(key);
    return access.write(
        writer -> {
          Row old = writer.find(keyBytes);
          if (old == null || old.expiry() == Row.NEVER) {
            return false;
          }
          writer.setExpiry(old, Row.NEVER);
          return true;
        });
  }

  @Override
  public @Nullable Instant expiresAt(K key) {
    Row row = access.find(key, Row.Detail.KEY);
    return row == null || row.expiry() == Row.NEVER ? null : Instant.ofEpochMilli(row.expiry());
  }

  @Override
  public View<K, V> inserted() {
    return new RangeView<>(access, Selection.inserted(access.table()));
  }

  @Override
  public <I> SortedView<I, K, V> by(SortedIndex<V, I> index) {
    KeyEncoding<I> keys = schema.keysOf(index);
    return access.sorted(access.index(index.name(), false, keys), keys);
  }

  @Override
  public <I> HashView<I, K, V> by(HashIndex<V, I> index) {
    KeyEncoding<I> keys = schema.keysOf(index);
    return access.hashed(access.index(index.name(), true, keys), keys);
  }

  @Override
  public SortedView<K, K, V> byKey() {
    return access.sorted(access.index(Names.KEY_ORDER, false, null), format.keyType());
  }

  @Override
  public ConcurrentMap<K, V> asMap() {
    return new TableMap<>(this, access);
  }

  @Override
  public NavigableMap<K, V> asSortedMap() {
    Selection keyOrder =
        Selection.sorted(access.table(), access.index(Names.KEY_ORDER, false, null));
    return new KeyOrderMap<>(this, access, keyOrder);
  }

  @Override
  public Scan<K> scan(long cursor, int size) {
    return new RangeView<>(access, Selection.inserted(access.table())).scan(cursor, size);
  }

  @Override
  public Subscription watch(Consumer<Change<K, V>> listener) {
    requireNonNull(listener, "listener");
    access.checkLive();
    return new TypedChange.Watching(
        access
            .engine()
            .watch(
                access.table(),
                (change, commit) -> {
                  Change<K, V> typed = new TypedChange<>(format, change, commit);
                  return () -> listener.accept(typed);
                }));
  }

  @Override
  public String toString() {
    return "Table " + name();
  }
}
