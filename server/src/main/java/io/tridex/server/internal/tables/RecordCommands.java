package io.tridex.server.internal.tables;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.Snapshot;
import io.tridex.Store;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.DeadlineForm;
import io.tridex.server.internal.command.Expiries;
import io.tridex.server.internal.command.LargeArrays;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.command.SetOptions;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/** Single records of tables. */
final class RecordCommands {
  private static final byte[] EMPTY_OBJECT = {'{', '}'};

  private final Store store;
  private final Expiries expiries;
  private final long maxValueBytes;

  RecordCommands(Store store, long maxValueBytes) {
    this.store = store;
    this.expiries = new Expiries(store.options().clock());
    this.maxValueBytes = maxValueBytes;
  }

  Reply put(Session session, RawTable table, Request request) {
    Object key = key(table, request, 2);
    if (request.size() > 4) {
      return new SetOptions(request, 4, SetOptions.OF_SET).put(store, table, key, request.bytes(3));
    }
    table.put(key, request.bytes(3));
    return Reply.OK;
  }

  Reply add(Session session, RawTable table, Request request) {
    byte[] value = request.bytes(3);
    if (table.keyType().equals(KeyType.LONG) && request.keyword(2).equals("*")) {
      // Records that came with their own keys may have taken some of the numbers.
      long id = table.nextId();
      while (!table.putIfAbsent(id, value)) {
        id = table.nextId();
      }
      return Reply.of(Long.toString(id));
    }
    Object key = key(table, request, 2);
    if (!table.putIfAbsent(key, value)) {
      throw new CommandException("EXISTS the table has a record with this key");
    }
    return WireKeys.format(table.keyType(), key);
  }

  Reply patch(Session session, RawTable table, Request request) {
    requireJson(table);
    Object key = key(table, request, 2);
    MergePatch patch = new MergePatch(request.bytes(3));
    return Reply.of(table.update(key, old -> bounded(patch.applyTo(old), old)));
  }

  /** Edits must not grow a value past what a client could send. */
  private byte[] bounded(byte[] value, byte[] old) {
    if (value.length > Math.max(maxValueBytes, old.length)) {
      throw new CommandException(
          "ERR the value would be longer than " + maxValueBytes + " bytes (proto-max-bulk-len)");
    }
    return value;
  }

  Reply getMany(Session session, RawTable table, Request request) {
    List<Object> keys =
        IntStream.range(2, request.size()).mapToObj(at -> key(table, request, at)).toList();
    try (Snapshot now = store.snapshot()) {
      return LargeArrays.values(
          store, request, keys, now.table(table), snapshot -> snapshot.table(table));
    }
  }

  Reply watch(Session session, RawTable table, Request request) {
    return session.watch(table, request, 2, at -> key(table, request, at));
  }

  Reply expire(Session session, RawTable table, Request request) {
    return expiries.set(table, key(table, request, 2), DeadlineForm.PX, request, 3);
  }

  Reply timeToLive(Session session, RawTable table, Request request) {
    try (Snapshot now = store.snapshot()) {
      return expiries.tell(now.table(table), key(table, request, 2), DeadlineForm.PX);
    }
  }

  Reply persist(Session session, RawTable table, Request request) {
    return Reply.of(table.persist(key(table, request, 2)));
  }

  Reply get(Session session, RawTable table, Request request) {
    return Reply.of(table.get(key(table, request, 2)));
  }

  Reply delete(Session session, RawTable table, Request request) {
    return store.transaction(
        () ->
            Reply.of(
                IntStream.range(2, request.size())
                    .filter(i -> table.remove(key(table, request, i)))
                    .count()));
  }

  Reply increment(Session session, RawTable table, Request request) {
    requireJson(table);
    String field = request.text(3);
    BigDecimal amount = NumberField.parse(request.text(4));
    BigDecimal[] sum = {amount};
    table.compute(
        key(table, request, 2),
        (key, old) -> {
          byte[] json = old == null ? EMPTY_OBJECT : old;
          NumberField number = NumberField.find(json, field);
          sum[0] = number.value().add(amount);
          return bounded(number.replacedBy(sum[0]), json);
        });
    boolean integer = sum[0].scale() <= 0 && sum[0].toBigInteger().bitLength() < Long.SIZE;
    return integer ? Reply.of(sum[0].longValue()) : Reply.of(sum[0].toPlainString());
  }

  Reply move(Session session, RawTable table, Request request) {
    Object key = key(table, request, 2);
    return switch (request.keyword(3) + "/" + request.size()) {
      case "front/4" -> Reply.of(table.moveToFront(key));
      case "end/4" -> Reply.of(table.moveToEnd(key));
      case "before/5" -> Reply.of(table.moveBefore(key, key(table, request, 4)));
      case "after/5" -> Reply.of(table.moveAfter(key, key(table, request, 4)));
      default -> throw CommandException.syntax();
    };
  }

  static Object key(RawTable table, Request request, int index) {
    return WireKeys.parse(table.keyType(), request, index);
  }

  static void requireJson(RawTable table) {
    if (!table.codecName().equals(Codec.JSON.name())) {
      throw new IllegalArgumentException(
          "Table '%s' holds %s values, which have no fields"
              .formatted(table.name(), table.codecName()));
    }
  }
}
