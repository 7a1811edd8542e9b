package io.tridex.testing.model;

import io.tridex.HashView;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.SortedIndex;
import io.tridex.SortedView;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.error.SchemaException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.random.RandomGenerator;

/**
 * The library's own {@link ModelStore}, whose sources are compiled into these tests, as a client
 * sees a store: tables and indexes go by name, and values are JSON text that an {@link Item}
 * carries. It lies in this package because the model is private to it.
 */
public final class JsonModel {
  private static final Map<String, Keys> SCALARS =
      Map.of(
          "string", Keys.WORDS,
          "string_ignore_case", Keys.WORDS.ignoringCase(),
          "int", Keys.INTS,
          "long", Keys.LONGS,
          "descending(long)", Keys.LONGS.descending());

  private final ModelStore store;

  /** Dropped ones too, since a rollback brings them back. */
  private final List<ModelTable> everCreated = new ArrayList<>();

  public JsonModel(InstantSource clock) {
    this.store = new ModelStore(clock);
  }

  public static Item item(String json) {
    return new Item(null, json, null, List.of(), null, List.of(), null, Item.Fault.NONE);
  }

  public static String json(Item item) {
    return item == null ? null : item.name();
  }

  /** Takes the name of one type, or of the two of a tuple. */
  private static Keys keys(List<String> types) {
    Keys first = SCALARS.get(types.get(0));
    return types.size() == 1 ? first : Keys.pairs(first, SCALARS.get(types.get(1)));
  }

  public static KeyType<Object> type(List<String> types) {
    return keys(types).type();
  }

  public static Object anyKey(List<String> types, RandomGenerator random) {
    return keys(types).any(random);
  }

  public Table<Object, Item> create(String name, String keyType) {
    ModelTable table = (ModelTable) store.table(name, SCALARS.get(keyType), List.of());
    if (!everCreated.contains(table)) {
      everCreated.add(table);
    }
    return table;
  }

  public List<Table<Object, Item>> tables() {
    return List.copyOf(everCreated.stream().filter(JsonModel::exists).toList());
  }

  public static boolean exists(Table<Object, Item> table) {
    try {
      return ((ModelTable) table).contents() != null;
    } catch (SchemaException dropped) {
      return false;
    }
  }

  public boolean has(String name) {
    return tables().stream().anyMatch(table -> table.name().equals(name));
  }

  public Table<Object, Item> table(String name) {
    return tables().stream()
        .filter(table -> table.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new SchemaException("no table"));
  }

  private ModelTable own(String name) {
    return (ModelTable) table(name);
  }

  public boolean dropTable(String name) {
    return has(name) && store.dropTable(name);
  }

  /** Returns the names of a table's indexes, oldest first. */
  public List<String> indexes(String table) {
    return own(table).contents().indexes().values().stream()
        .sorted(Comparator.comparingLong(ModelStore.Built::id))
        .map(built -> built.index().name())
        .toList();
  }

  /** Takes null for the weight of an index that keeps no sums. */
  public void addIndex(
      String table,
      String name,
      List<String> types,
      boolean unique,
      Function<Item, List<?>> keys,
      ToLongFunction<Item> weight) {
    // Of a declaration the model reads only the name and whether it is unique.
    SortedIndex<Item, String> declared = Index.sorted(name, KeyType.STRING);
    add(table, new ModelIndex(unique ? declared.unique() : declared, keys(types), keys, weight));
  }

  public void addKeyOrder(String table) {
    add(table, ModelIndex.keyOrder(own(table).keys));
  }

  private void add(String table, ModelIndex index) {
    if (!indexes(table).contains(index.name())) {
      store.table(table, own(table).keys, List.of(index));
    }
  }

  public boolean dropIndex(String table, String index) {
    return store.dropIndex(own(table).name(), index);
  }

  public SortedView<Object, Object, Item> sortedBy(String table, String index) {
    return ModelView.of(own(table), index);
  }

  public HashView<Object, Object, Item> hashedBy(String table, String index) {
    return new ModelGroups<>(ModelView.of(own(table), index));
  }

  /** Returns the entries under any of some keys, in the index's order: the library has no IN. */
  public View<Object, Item> among(String table, String index, List<Object> keys) {
    ModelView<Object> whole = ModelView.of(own(table), index);
    Supplier<List<ModelView.Hit>> hits =
        () -> {
          Set<ModelView.Hit> wanted = new HashSet<>();
          keys.forEach(key -> wanted.addAll(whole.equalTo(key).hits().get()));
          return whole.hits().get().stream().filter(wanted::contains).toList();
        };
    return new ModelView<>(whole.table(), index, false, hits, whole.weights());
  }

  /** Returns whether the contract leaves open on which side of a cursor some record is. */
  public boolean isInDoubt(String table, String cursor) {
    return !store.cursors.doubt(own(table), cursor).keys().isEmpty();
  }

  public <R> R atomically(Supplier<R> work) {
    return store.atomically(work);
  }

  public void afterCommit(Runnable action) {
    store.afterCommit(action);
  }

  public void removeExpired() {
    store.removeExpired();
  }
}
