package io.tridex.server.model;

import static io.tridex.server.model.Call.flag;
import static io.tridex.testing.model.JsonModel.json;

import io.tridex.Table;
import io.tridex.testing.model.Item;
import io.tridex.testing.model.JsonModel;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** The commands on single records of one table. */
record RecordCalls(World world, Dice dice, String name) {

  /** Returns a value that the model can store, or throws as the store does. */
  static Item checked(String json) {
    Documents.parse(json);
    return JsonModel.item(json);
  }

  Call anyWrite() {
    return switch (dice.below(20)) {
      case 0, 1 -> add();
      case 2, 3, 4 -> patch();
      case 5, 6 -> increment();
      case 7 -> delete();
      case 8, 9 -> move();
      case 10 -> expire();
      case 11 -> persist();
      default -> put();
    };
  }

  Call anyRead() {
    Object key = key();
    List<Object> keys = dice.some(1, 4, this::key);
    return switch (dice.below(3)) {
      case 0 -> call("TD.GET", table -> json(table.get(key)), key);
      case 1 -> call("TD.MGET", table -> keys.stream().map(k -> json(table.get(k))).toList(), keys);
      default -> call("TD.PTTL", table -> timeToLive(table, key), key);
    };
  }

  private Object key() {
    return world.anyKey(name, dice);
  }

  private Call call(String command, Function<Table<Object, Item>, Object> effect, Object... rest) {
    List<String> words = Call.of(null, rest).words();
    return Call.of(actual -> effect.apply(world.model.table(name)), command, name, words);
  }

  private long timeToLive(Table<Object, Item> table, Object key) {
    Instant at = table.expiresAt(key);
    return at != null ? at.toEpochMilli() - world.clock.millis() : table.containsKey(key) ? -1 : -2;
  }

  Call put() {
    Object key = key();
    String stored = world.model.has(name) ? json(world.model.table(name).get(key)) : null;
    String value = stored != null && dice.oneIn(6) ? stored : Documents.anyValue(dice);
    String condition = dice.pick("", "", "", "", "NX", "XX");
    boolean get = dice.oneIn(4);
    String expiry = dice.oneIn(3) ? dice.pick("EX", "PX", "EXAT", "PXAT", "KEEPTTL") : "";
    long now = world.clock.millis();
    long amount =
        switch (expiry) {
          case "EX" -> dice.between(1, 9);
          case "PX" -> 100L * dice.between(1, 50);
          case "EXAT" -> now / 1000 + dice.between(1, 9);
          default -> now + 100L * dice.between(1, 50);
        };
    List<Object> options = new ArrayList<>(List.of(condition, get ? "GET" : "", expiry));
    options.removeIf(""::equals);
    if (expiry.contains("X")) {
      options.add(amount);
    }
    long millis = expiry.startsWith("EX") ? 1000 * amount : amount;
    return call(
        "TD.PUT",
        table -> {
          String old = json(table.get(key));
          if (condition.equals(old == null ? "XX" : "NX")) {
            return get ? old : null;
          } else if (expiry.equals("KEEPTTL")) {
            table.compute(key, (same, before) -> checked(value));
          } else if (expiry.isEmpty()) {
            table.put(key, checked(value));
          } else {
            long left = expiry.endsWith("AT") ? millis - now : millis;
            table.put(key, checked(value), Duration.ofMillis(left));
          }
          return get ? old : "OK";
        },
        key,
        value,
        options);
  }

  private Call add() {
    Object key = key();
    String value = Documents.anyValue(dice);
    return call(
        "TD.ADD",
        table ->
            table.putIfAbsent(key, checked(value)) ? key.toString() : new Call.Refused("EXISTS"),
        key,
        value);
  }

  /** Numbers may have gaps, so the model takes the server's if it is a new one. */
  Call addNumbered() {
    String value = Documents.anyValue(dice);
    return Call.of(
        actual -> {
          Table<Object, Item> table = world.model.table("long");
          long id = actual instanceof String drawn ? Long.parseLong(drawn) : 1L << 50;
          boolean fresh = table.putIfAbsent(id, checked(value));
          Long last = world.lastIds.put(table, id);
          return fresh && id > (last == null ? 0 : last) ? String.valueOf(id) : "a new number";
        },
        "TD.ADD",
        "long",
        "*",
        value);
  }

  private Call patch() {
    Object key = key();
    String patch = Documents.anyPatch(dice);
    return call(
        "TD.PATCH",
        table -> {
          Documents.parse(patch);
          return json(table.update(key, old -> checked(Documents.patched(json(old), patch))));
        },
        key,
        patch);
  }

  private Call increment() {
    Object key = key();
    String field = dice.pick("score", "score", "weight", "serial", "place.n", "extra.a", "name");
    BigDecimal amount = new BigDecimal(dice.pick("1", "1", "-2", "3", "0", "0.5", "" + (1L << 62)));
    return call(
        "TD.INCRBY",
        table -> {
          String old = Objects.requireNonNullElse(json(table.get(key)), "{}");
          Documents.Increment result = Documents.incremented(old, field, amount);
          table.compute(key, (same, before) -> checked(result.json()));
          BigDecimal sum = result.sum();
          return sum.scale() == 0 && sum.toBigInteger().bitLength() < Long.SIZE
              ? (Object) sum.longValue()
              : sum.toPlainString();
        },
        key,
        field,
        amount);
  }

  private Call delete() {
    List<Object> keys = dice.some(1, 2, this::key);
    return call("TD.DEL", table -> keys.stream().filter(table::remove).count(), keys);
  }

  private Call move() {
    Object key = key();
    Object anchor = key();
    return switch (dice.below(4)) {
      case 0 -> call("TD.MOVE", table -> flag(table.moveToFront(key)), key, "FRONT");
      case 1 -> call("TD.MOVE", table -> flag(table.moveToEnd(key)), key, "END");
      case 2 ->
          call("TD.MOVE", table -> flag(table.moveBefore(key, anchor)), key, "BEFORE", anchor);
      default -> call("TD.MOVE", table -> flag(table.moveAfter(key, anchor)), key, "AFTER", anchor);
    };
  }

  private Call expire() {
    Object key = key();
    long millis = 100L * dice.between(-2, 50);
    String condition = dice.pick("", "", "NX", "XX", "GT", "LT");
    return call(
        "TD.PEXPIRE",
        table -> {
          long left = timeToLive(table, key);
          boolean allowed =
              switch (condition) {
                case "NX" -> left < 0;
                case "XX" -> left >= 0;
                case "GT" -> left >= 0 && millis > left;
                case "LT" -> left < 0 || millis < left;
                default -> true;
              };
          return ofExpiry(table, key, allowed && table.expire(key, Duration.ofMillis(millis)));
        },
        key,
        millis,
        condition.isEmpty() ? List.of() : condition);
  }

  private Call persist() {
    Object key = key();
    return call("TD.PERSIST", table -> ofExpiry(table, key, table.persist(key)), key);
  }

  private long ofExpiry(Table<Object, Item> table, Object key, boolean changed) {
    if (changed) {
      world.rewritten(table, key);
    }
    return flag(changed);
  }

  Call watch(int client) {
    List<Object> keys = dice.some(1, 2, this::key);
    return call(
        "TD.WATCH",
        table -> {
          keys.forEach(key -> world.watch(client, table, key));
          return "OK";
        },
        keys);
  }
}
