package io.tridex.server.model;

import io.tridex.Table;
import io.tridex.testing.model.Item;
import io.tridex.testing.model.JsonModel;
import io.tridex.testing.tools.ManualClock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The model of one run, with what a server keeps beside a store: each client's watches. */
final class World {
  /** Each table is named for the type of its keys. */
  static final List<String> TABLES = List.of("string", "long", "string_ignore_case");

  private static final class Watched {
    final int client;
    final Table<Object, Item> table;
    final Object key;
    boolean written;

    Watched(int client, Table<Object, Item> table, Object key) {
      this.client = client;
      this.table = table;
      this.key = key;
    }
  }

  final ManualClock clock = new ManualClock();
  final JsonModel model = new JsonModel(clock);

  /** The highest number that TD.ADD has drawn in each table. */
  final Map<Table<Object, Item>, Long> lastIds = new HashMap<>();

  private final List<Watched> watches = new ArrayList<>();

  void create(String name) {
    Table<Object, Item> table = model.create(name, name);
    var unused = table.watch(change -> written(table, change.key()));
  }

  /** Most steps go to one table, so that they meet. */
  String anyTable(Dice dice) {
    return dice.oneIn(2) ? TABLES.get(0) : dice.pick(TABLES);
  }

  Object anyKey(String table, Dice dice) {
    List<Object> watched =
        watches.stream().filter(one -> one.table.name().equals(table)).map(one -> one.key).toList();
    if (!watched.isEmpty() && dice.oneIn(3)) {
      return dice.pick(watched);
    }
    List<Object> present = model.has(table) ? model.table(table).inserted().keys() : List.of();
    return dice.below(20) >= Math.min(present.size(), 15)
        ? JsonModel.anyKey(List.of(table), dice.random())
        : dice.pick(present);
  }

  void watch(int client, Table<Object, Item> table, Object key) {
    watches.add(new Watched(client, table, key));
  }

  /** Notes a write that listeners do not hear of: a new expiry, or a rekey to the same key. */
  void rewritten(Table<Object, Item> table, Object key) {
    model.afterCommit(() -> written(table, key));
  }

  private void written(Table<Object, Item> table, Object key) {
    for (Watched one : watches) {
      one.written |= one.table.equals(table) && same(table, one.key).equals(same(table, key));
    }
  }

  private static Object same(Table<Object, Item> table, Object key) {
    return table.name().endsWith("ignore_case") ? key.toString().toLowerCase(Locale.ROOT) : key;
  }

  boolean isWatching(int client) {
    return watches.stream().anyMatch(one -> one.client == client);
  }

  /** Ends a client's watches, and returns whether all of them held. */
  boolean unwatch(int client) {
    boolean held =
        watches.stream()
            .noneMatch(
                one -> one.client == client && (one.written || !JsonModel.exists(one.table)));
    watches.removeIf(one -> one.client == client);
    return held;
  }
}
