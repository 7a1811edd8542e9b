package io.tridex.server.internal.tables;

import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Fields;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Creating, describing and dropping tables and indexes. */
final class SchemaCommands {
  /** Gives a new table its codec's name; the values arrive encoded. */
  private record Passing(String name) implements Codec<byte[]> {
    @Override
    public byte[] encode(byte[] value) {
      return value;
    }

    @Override
    public byte[] decode(byte[] bytes) {
      return bytes;
    }
  }

  private final Store store;
  private final String plainTable;

  SchemaCommands(Store store, String plainTable) {
    this.store = store;
    this.plainTable = plainTable;
  }

  Reply create(Session session, Request request) {
    String name = request.text(1);
    Map<String, String> given = new HashMap<>();
    for (int at = 2; at < request.size(); at += 2) {
      String option = request.keyword(at);
      if (!(option.equals("key") || option.equals("codec"))
          || given.put(option, request.text(at + 1)) != null) {
        throw CommandException.syntax();
      }
    }
    KeyType<?> keyType = KeyType.named(given.getOrDefault("key", KeyType.STRING.name()));
    String codec = given.getOrDefault("codec", Codec.JSON.name());
    if (!store.tableNames().contains(name)) {
      if (codec.equals(Codec.JSON.name())) {
        store.table(name, keyType, Codec.JSON);
      } else {
        store.table(name, keyType, new Passing(codec));
      }
      return Reply.OK;
    }
    RawTable existing = store.rawTable(name);
    if (!existing.keyType().equals(keyType) || !existing.codecName().equals(codec)) {
      throw new IllegalArgumentException(
          "Table '%s' exists, with %s keys and %s values"
              .formatted(name, existing.keyType(), existing.codecName()));
    }
    return Reply.OK;
  }

  Reply index(Session session, Request request) {
    RawTable table = store.rawTable(request.text(1));
    if (request.size() == 3 && request.text(2).equals("@key")) {
      table.addIndex(Index.keyOrder());
    } else {
      Index<byte[], ?> index = overFields(request);
      RecordCommands.requireJson(table);
      table.addIndex(index);
    }
    return Reply.OK;
  }

  Reply drop(Session session, Request request) {
    String table = request.text(1);
    if (request.size() > 3) {
      throw CommandException.syntax();
    } else if (request.size() == 3) {
      return Reply.of(store.dropIndex(table, request.text(2)));
    } else if (table.equals(plainTable)) {
      throw new CommandException(
          "ERR the table '" + plainTable + "' holds the plain keys; FLUSHDB empties it");
    }
    return Reply.of(store.dropTable(table));
  }

  Reply tables(Session session, Request request) {
    return Reply.array(store.tableNames().stream().map(Reply::of).toList());
  }

  Reply describe(Session session, RawTable table, Request request) {
    return new Fields()
        .with("name", table.name())
        .with("key", table.keyType().name())
        .with("codec", table.codecName())
        .with("records", Reply.of(table.size()))
        .with("indexes", Reply.array(table.indexes().stream().map(SchemaCommands::entry).toList()))
        .reply();
  }

  private static Reply entry(IndexInfo index) {
    Fields fields =
        new Fields()
            .with("name", index.name())
            .with("kind", index.sorted() ? "sorted" : "hashed")
            .with("unique", Reply.of(index.unique()))
            .with("type", index.keyType().name())
            .with("fields", Reply.array(index.fields().stream().map(Reply::of).toList()));
    return (index.summing() ? fields.with("sum", Reply.of(index.summedField())) : fields).reply();
  }

  private static boolean isType(String name) {
    try {
      KeyType.named(name);
      return true;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private static Index<byte[], ?> overFields(Request request) {
    boolean unique = request.keyword(4).equals("unique");
    int on = unique ? 5 : 4;
    int end = request.size();
    String summed = null;
    if (request.keyword(on).equals("sum")) {
      summed = request.text(on + 1);
      on += 2;
    } else if (end - on > 3
        && request.keyword(end - 2).equals("sum")
        && !isType(request.text(end - 1))) {
      // With a type after it, "sum" is the name of a field.
      summed = request.text(end - 1);
      end -= 2;
    }
    if (!request.keyword(on).equals("on")) {
      throw CommandException.syntax();
    }
    List<String> fields = new ArrayList<>();
    List<KeyType<?>> types = new ArrayList<>();
    int at = on + 1;
    do {
      fields.add(request.text(at++));
      types.add(KeyType.named(request.text(at++)));
    } while (at < end);
    KeyType<?> type =
        types.size() == 1 ? types.get(0) : KeyType.tuple(types.toArray(KeyType<?>[]::new));
    String[] paths = fields.toArray(String[]::new);
    if (request.keyword(3).equals("sorted")) {
      SortedIndex<byte[], ?> sorted = Index.sorted(request.text(2), type, paths);
      sorted = summed == null ? sorted : sorted.summing(summed);
      return unique ? sorted.unique() : sorted;
    } else if (request.keyword(3).equals("hashed")) {
      if (summed != null) {
        throw new CommandException("ERR only a sorted index keeps sums");
      }
      HashIndex<byte[], ?> hashed = Index.hashed(request.text(2), type, paths);
      return unique ? hashed.unique() : hashed;
    }
    throw CommandException.syntax();
  }
}
