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
import java.util.List;

/** Creating, describing and dropping tables and indexes. */
final class SchemaCommands {
  private final Store store;
  private final String plainTable;

  SchemaCommands(Store store, String plainTable) {
    this.store = store;
    this.plainTable = plainTable;
  }

  Reply create(Session session, Request request) {
    boolean typed = request.size() == 4 && request.keyword(2).equals("key");
    if (!typed && request.size() != 2) {
      throw CommandException.syntax();
    }
    String name = request.text(1);
    KeyType<?> keyType = typed ? KeyType.named(request.text(3)) : KeyType.STRING;
    if (!store.tableNames().contains(name)) {
      store.table(name, keyType, Codec.JSON);
      return Reply.OK;
    }
    RawTable existing = store.rawTable(name);
    if (!existing.keyType().equals(keyType) || !existing.codecName().equals(Codec.JSON.name())) {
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
    return new Fields()
        .with("name", index.name())
        .with("kind", index.sorted() ? "sorted" : "hashed")
        .with("unique", Reply.of(index.unique()))
        .with("type", index.keyType().name())
        .with("fields", Reply.array(index.fields().stream().map(Reply::of).toList()))
        .reply();
  }

  private static Index<byte[], ?> overFields(Request request) {
    boolean unique = request.keyword(4).equals("unique");
    int on = unique ? 5 : 4;
    if (!request.keyword(on).equals("on")) {
      throw CommandException.syntax();
    }
    List<String> fields = new ArrayList<>();
    List<KeyType<?>> types = new ArrayList<>();
    int at = on + 1;
    do {
      fields.add(request.text(at++));
      types.add(KeyType.named(request.text(at++)));
    } while (at < request.size());
    KeyType<?> type =
        types.size() == 1 ? types.get(0) : KeyType.tuple(types.toArray(KeyType<?>[]::new));
    String[] paths = fields.toArray(String[]::new);
    if (request.keyword(3).equals("sorted")) {
      SortedIndex<byte[], ?> sorted = Index.sorted(request.text(2), type, paths);
      return unique ? sorted.unique() : sorted;
    } else if (request.keyword(3).equals("hashed")) {
      HashIndex<byte[], ?> hashed = Index.hashed(request.text(2), type, paths);
      return unique ? hashed.unique() : hashed;
    }
    throw CommandException.syntax();
  }
}
