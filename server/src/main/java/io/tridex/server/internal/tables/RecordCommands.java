package io.tridex.server.internal.tables;

import io.tridex.Codec;
import io.tridex.RawTable;
import io.tridex.Store;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Deadline;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.command.SetOptions;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import java.math.BigDecimal;
import java.time.InstantSource;
import java.util.Set;
import java.util.stream.IntStream;

/** Single records of tables. */
final class RecordCommands {
  private static final byte[] EMPTY_OBJECT = {'{', '}'};
  private static final Set<String> PUT_OPTIONS = Set.of("nx", "xx", "px");

  private final Store store;
  private final InstantSource clock;

  RecordCommands(Store store, InstantSource clock) {
    this.store = store;
    this.clock = clock;
  }

  Reply put(Session session, RawTable table, Request request) {
    Object key = key(table, request, 2);
    Deadline deadline = null;
    if (request.size() > 4) {
      SetOptions options = new SetOptions(request, 4, PUT_OPTIONS);
      deadline = options.deadline(clock);
      if (options.isConditional() && options.forbid(table.containsKey(key))) {
        return Reply.NULL;
      }
    }
    if (deadline == null) {
      table.put(key, request.bytes(3));
    } else {
      deadline.put(store, table, key, request.bytes(3));
    }
    return Reply.OK;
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
          NumberField number = NumberField.find(old == null ? EMPTY_OBJECT : old, field);
          sum[0] = number.value().add(amount);
          return number.replacedBy(sum[0]);
        });
    boolean integer = sum[0].scale() <= 0 && sum[0].toBigInteger().bitLength() < Long.SIZE;
    return integer ? Reply.of(sum[0].longValue()) : Reply.of(sum[0].toPlainString());
  }

  Reply move(Session session, RawTable table, Request request) {
    Object key = key(table, request, 2);
    return switch (request.keyword(3)) {
      case "front" -> Reply.of(table.moveToFront(key));
      case "end" -> Reply.of(table.moveToEnd(key));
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
