package io.tridex.testing.model;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.Snapshot;
import io.tridex.Store;
import io.tridex.Table;
import java.util.List;

/** What a {@link Script} drives: the store, or the model of it. */
interface Subject {
  /** One table of a snapshot. */
  record Frozen(Table<Object, Item> table, Runnable release) {}

  Table<Object, Item> table(String name, Keys keys, List<ModelIndex> indexes);

  boolean dropTable(String name);

  boolean dropIndex(String table, String index);

  void transaction(boolean bulk, Runnable work);

  Frozen freeze(Table<Object, Item> table);

  /** The store itself. */
  record Real(Store store) implements Subject {
    @Override
    @SuppressWarnings("unchecked") // An array of a generic type.
    public Table<Object, Item> table(String name, Keys keys, List<ModelIndex> indexes) {
      Index<?, ?>[] declared =
          indexes.stream().map(ModelIndex::declared).toArray(Index<?, ?>[]::new);
      Codec<Item> codec = new Item.FailingCodec(!name.equals("uncached"));
      return store.table(name, keys.type(), codec, (Index<Item, ?>[]) declared);
    }

    @Override
    public boolean dropTable(String name) {
      return store.dropTable(name);
    }

    @Override
    public boolean dropIndex(String table, String index) {
      return store.dropIndex(table, index);
    }

    @Override
    public void transaction(boolean bulk, Runnable work) {
      if (bulk) {
        store.bulkLoad(work);
      } else {
        store.transaction(work);
      }
    }

    @Override
    public Frozen freeze(Table<Object, Item> table) {
      Snapshot snapshot = store.snapshot();
      return new Frozen(snapshot.table(table), snapshot::close);
    }
  }
}
