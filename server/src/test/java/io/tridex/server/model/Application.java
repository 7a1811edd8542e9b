package io.tridex.server.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Store;
import io.tridex.Table;
import io.tridex.testing.model.Item;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** One transaction of the application around the server, which is sometimes rolled back. */
record Application(World world, String name, List<Write> writes, boolean undone) {
  enum Kind {
    PUT,
    PUT_EXPIRING,
    SAME_VALUE,
    REMOVE,
    REKEY,
    MOVE,
    CLEAR
  }

  record Write(Kind kind, Object key, Object other, String json) {
    <V> Object applyTo(
        Table<Object, V> table, Function<String, V> value, Consumer<Object> rekeyed) {
      switch (kind) {
        case PUT -> table.put(key, value.apply(json));
        case PUT_EXPIRING -> table.put(key, value.apply(json), Duration.ofMillis(700));
        case SAME_VALUE -> table.update(key, same -> same);
        case REMOVE -> table.remove(key);
        case REKEY -> {
          if (table.rekey(key, other)) {
            rekeyed.accept(other);
          }
        }
        case MOVE -> table.moveAfter(key, other);
        case CLEAR -> table.clear();
      }
      return table.size();
    }
  }

  static Application any(World world, Dice dice) {
    String name = world.anyTable(dice);
    Supplier<Write> write =
        () -> {
          Kind kind = dice.pick(List.of(Kind.values()));
          return new Write(
              kind == Kind.CLEAR && !dice.oneIn(8) ? Kind.PUT : kind,
              world.anyKey(name, dice),
              world.anyKey(name, dice),
              Documents.anyValue(dice));
        };
    return new Application(world, name, dice.some(1, 3, write), dice.oneIn(5));
  }

  /** Returns the table's size after each write, or the refusal. */
  Object runOn(Store store) {
    Supplier<Object> work =
        () -> all(store.rawTable(name), json -> json.getBytes(UTF_8), key -> {});
    return Call.of(none -> store.transaction(work)).expected(null);
  }

  Object runOnModel() {
    Supplier<Object> work =
        () -> {
          Table<Object, Item> table = world.model.table(name);
          return all(table, RecordCalls::checked, key -> world.rewritten(table, key));
        };
    return Call.of(none -> world.model.atomically(work)).expected(null);
  }

  private <V> Object all(
      Table<Object, V> table, Function<String, V> value, Consumer<Object> rekeyed) {
    List<Object> sizes =
        writes.stream().map(write -> write.applyTo(table, value, rekeyed)).toList();
    if (undone) {
      throw new IllegalArgumentException("undone on purpose");
    }
    return sizes;
  }

  @Override
  public String toString() {
    return "application, on " + name + ": " + writes + (undone ? ", rolled back" : "");
  }
}
