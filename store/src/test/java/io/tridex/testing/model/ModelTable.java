package io.tridex.testing.model;

import io.tridex.Bridge;
import io.tridex.Change;
import io.tridex.HashIndex;
import io.tridex.HashView;
import io.tridex.Scan;
import io.tridex.SortedIndex;
import io.tridex.SortedView;
import io.tridex.Subscription;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.error.UniqueViolationException;
import io.tridex.testing.model.ModelStore.Spot;
import io.tridex.testing.model.ModelStore.Stored;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * A table of the {@link ModelStore}. It has no indexes: a view sorts the records when it is read.
 */
final class ModelTable implements Table<Object, Item> {
  record Event(Cause cause, Object key, Item before, Item after, long commit)
      implements Change<Object, Item> {}

  final ModelStore store;
  final Keys keys;
  final Map<Long, ModelEntries.Kept> sortings = new HashMap<>();
  private final String name;
  private final long id;
  private final List<Consumer<Change<Object, Item>>> listeners = new ArrayList<>();
  private long lastId;

  ModelTable(ModelStore store, String name, long id, Keys keys) {
    this.store = store;
    this.name = name;
    this.id = id;
    this.keys = keys;
  }

  ModelTable in(ModelStore snapshot) {
    return new ModelTable(snapshot, name, id, keys);
  }

  ModelStore.Contents contents() {
    return store.contents(name, id);
  }

  Map<Object, Stored> records() {
    return contents().records();
  }

  Stored find(Object key) {
    return records().get(keys.normal().apply(key));
  }

  private void set(Stored stored) {
    records().put(keys.normal().apply(stored.key()), stored);
  }

  private void tell(Change.Cause cause, Object key, Item before, Item after) {
    Event event = new Event(cause, key, before, after, 0);
    store.afterCommit(() -> listeners.forEach(listener -> listener.accept(event)));
  }

  void check(ModelIndex index, Object key, Item item) {
    List<Object> wanted = index.keysOf(key, item);
    if (index.unique() && !wanted.isEmpty()) {
      Stored own = find(key);
      for (Stored other : records().values()) {
        if (!other.equals(own)
            && !Collections.disjoint(wanted, index.keysOf(other.key(), other.item()))) {
          throw taken();
        }
      }
    }
  }

  private UniqueViolationException taken() {
    return new UniqueViolationException("taken", name, "", "", "");
  }

  private void encode(Object key, Item item) {
    item.failIf(Item.Fault.IN_CODEC);
    contents().indexes().values().forEach(built -> built.index().keysOf(key, item));
  }

  private void write(Object key, Item item, long expiry) {
    encode(key, item);
    contents().indexes().values().forEach(built -> check(built.index(), key, item));
    Stored old = find(key);
    Object spelled = old == null ? key : old.key();
    long stamp = old == null ? store.nextNumber() : old.stamp();
    Spot spot = old == null ? ModelOrder.atEnd(stamp) : old.spot();
    set(new Stored(spelled, item, expiry, stamp, spot));
    tell(Change.Cause.PUT, spelled, old == null ? null : old.item(), item);
  }

  boolean remove(Object key, Change.Cause cause) {
    Stored old = records().remove(keys.normal().apply(key));
    if (old != null) {
      tell(cause, old.key(), old.item(), null);
    }
    return old != null;
  }

  void refill(List<Stored> inOrder) {
    records().clear();
    inOrder.forEach(this::set);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Item get(Object key) {
    return containsKey(key) ? find(key).item() : null;
  }

  @Override
  public boolean containsKey(Object key) {
    return find(key) != null;
  }

  @Override
  public long size() {
    return records().size();
  }

  @Override
  public void put(Object key, Item item) {
    write(key, item, Stored.NEVER);
  }

  @Override
  public void put(Object key, Item item, Duration timeToLive) {
    write(key, item, store.clock.millis() + timeToLive.toMillis());
  }

  @Override
  public boolean putIfAbsent(Object key, Item item) {
    encode(key, item);
    boolean absent = !containsKey(key);
    if (absent) {
      put(key, item);
    }
    return absent;
  }

  @Override
  public void putAll(Map<?, ? extends Item> items) {
    store.transaction(false, () -> items.forEach(this::put));
  }

  @Override
  public Item update(Object key, UnaryOperator<Item> function) {
    return compute(
        key, (same, old) -> old == null ? null : Objects.requireNonNull(function.apply(old)));
  }

  @Override
  public Item compute(
      Object key, BiFunction<? super Object, ? super Item, ? extends Item> function) {
    return store.atomically(
        () -> {
          Item item = function.apply(key, get(key));
          if (item == null) {
            remove(key);
          } else {
            write(key, item, containsKey(key) ? find(key).expiry() : Stored.NEVER);
          }
          return item;
        });
  }

  @Override
  public Item merge(
      Object key, Item item, BiFunction<? super Item, ? super Item, ? extends Item> function) {
    return compute(key, (same, old) -> old == null ? item : function.apply(old, item));
  }

  @Override
  public boolean remove(Object key) {
    return remove(key, Change.Cause.REMOVE);
  }

  @Override
  public void clear() {
    List.copyOf(records().keySet()).forEach(this::remove);
  }

  @Override
  public boolean rekey(Object from, Object to) {
    Stored old = find(from);
    if (old == null) {
      return false;
    } else if (!containsKey(to)) {
      tell(Change.Cause.REMOVE, old.key(), old.item(), null);
      tell(Change.Cause.PUT, to, null, old.item());
    } else if (!find(to).equals(old)) {
      throw taken();
    }
    Stored renamed = new Stored(to, old.item(), old.expiry(), old.stamp(), old.spot());
    refill(records().values().stream().map(other -> other.equals(old) ? renamed : other).toList());
    return true;
  }

  @Override
  public boolean moveToEnd(Object key) {
    return new ModelOrder(this).moveToAnEnd(key, false);
  }

  @Override
  public boolean moveToFront(Object key) {
    return new ModelOrder(this).moveToAnEnd(key, true);
  }

  @Override
  public boolean moveBefore(Object key, Object anchor) {
    return new ModelOrder(this).moveBeside(key, anchor, false);
  }

  @Override
  public boolean moveAfter(Object key, Object anchor) {
    return new ModelOrder(this).moveBeside(key, anchor, true);
  }

  @Override
  public long nextId() {
    return ++lastId;
  }

  @Override
  public boolean expire(Object key, Duration timeToLive) {
    return expireAt(key, store.clock.instant().plus(timeToLive));
  }

  @Override
  public boolean expireAt(Object key, Instant instant) {
    Stored old = find(key);
    if (old == null || !instant.isAfter(store.clock.instant())) {
      return remove(key, Change.Cause.EXPIRY);
    }
    set(new Stored(old.key(), old.item(), instant.toEpochMilli(), old.stamp(), old.spot()));
    return true;
  }

  @Override
  public boolean persist(Object key) {
    return expiresAt(key) != null && expireAt(key, Instant.ofEpochMilli(Stored.NEVER));
  }

  @Override
  public Instant expiresAt(Object key) {
    Stored old = find(key);
    return old == null || old.expiry() == Stored.NEVER ? null : Instant.ofEpochMilli(old.expiry());
  }

  @Override
  public View<Object, Item> inserted() {
    return ModelView.of(this, null);
  }

  @Override
  public <I> SortedView<I, Object, Item> by(SortedIndex<Item, I> index) {
    return ModelView.of(this, index.name());
  }

  @Override
  public <I> HashView<I, Object, Item> by(HashIndex<Item, I> index) {
    return new ModelGroups<>(ModelView.of(this, index.name()));
  }

  @Override
  public SortedView<Object, Object, Item> byKey() {
    return ModelView.of(this, Bridge.KEY_ORDER);
  }

  @Override
  public Scan<Object> scan(long cursor, int size) {
    return new ModelOrder(this).scan(cursor, size);
  }

  /** A table has one listener at a time, which the next replaces. */
  @Override
  public Subscription watch(Consumer<Change<Object, Item>> listener) {
    listeners.clear();
    listeners.add(listener);
    return null;
  }

  /** Only its order is modelled. */
  @Override
  public ConcurrentMap<Object, Item> asMap() {
    ConcurrentMap<Object, Item> copy =
        new ConcurrentSkipListMap<>(Comparator.comparing(key -> find(key).spot().label()));
    records().values().forEach(stored -> copy.put(stored.key(), stored.item()));
    return copy;
  }

  @Override
  public NavigableMap<Object, Item> asSortedMap() {
    throw new AssertionError("The map views are held to MapContractTest instead");
  }
}
