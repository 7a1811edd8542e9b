package io.tridex.cli.internal.remote;

import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.cli.internal.access.IndexDefinition;
import io.tridex.cli.internal.access.Pick;
import io.tridex.cli.internal.access.Records;
import io.tridex.cli.internal.access.TableChange;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.access.Write;
import io.tridex.cli.internal.text.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The tables of a running server. */
final class ServerTables implements Tables {
  private final Conversation server;
  private final List<Spool> spools = new ArrayList<>();

  ServerTables(Conversation server) {
    this.server = server;
  }

  @Override
  public Sizes sizes() {
    String info = server.call("INFO", "store", "persistence").text();
    return new Sizes(
        figure(info, "records"),
        figure(info, "last_commit"),
        figure(info, "live_bytes"),
        figure(info, "log_bytes"),
        figure(info, "index_bytes"));
  }

  private static long figure(String info, String name) {
    Matcher line = Pattern.compile("(?m)^" + name + ":(\\d+)").matcher(info);
    if (!line.find()) {
      throw new Failure("The server's INFO has no " + name);
    }
    return Long.parseLong(line.group(1));
  }

  @Override
  public List<String> names() {
    return texts(server.call("TD.TABLES"));
  }

  @Override
  public TableDescription describe(String name) {
    Answer table = server.call("TD.DESCRIBE", name);
    return new TableDescription(
        name,
        KeyType.named(table.field("key").text()),
        table.field("codec").text(),
        table.field("records").number(),
        table.field("indexes").elements().stream().map(ServerTables::index).toList());
  }

  private static IndexInfo index(Answer index) {
    Answer sum = index.find("sum");
    return new IndexDefinition(
        index.field("name").text(),
        KeyType.named(index.field("type").text()),
        index.field("kind").text().equals("sorted"),
        index.field("unique").number() == 1,
        texts(index.field("fields")),
        sum != null,
        sum == null || sum.isNull() ? null : sum.text());
  }

  private static List<String> texts(Answer list) {
    return list.elements().stream().map(Answer::text).toList();
  }

  @Override
  public byte @Nullable [] get(TableDescription table, Object key) {
    Answer value = server.call("TD.GET", table.name(), KeyBytes.of(table.keyType(), key));
    return value.isNull() ? null : value.bytes();
  }

  @Override
  public Records select(TableDescription table, Pick pick) {
    return new ServerRecords(server, table, pick, spools::add);
  }

  @Override
  public long write(TableChange change, Write.Source rows) {
    String table = change.table();
    try (AtomicCommands commit = new AtomicCommands(server)) {
      commit.add(List.of("TD.CREATE", table, "KEY", change.keyType(), "CODEC", change.codec()));
      change.dropped().forEach(index -> commit.add(List.of("TD.DROP", table, index)));
      change.addedFirst().forEach(index -> commit.add(command(table, index)));
      // Counting is cheaper than asking for the records that were replaced.
      List<String> count = List.of("TD.COUNT", table, "@inserted");
      long before = commit.add(count);
      rows.forEach(row -> commit.addRow(() -> command(change, row)));
      long after = commit.add(count);
      change.addedLast().forEach(index -> commit.add(command(table, index)));
      long[] growth = {0};
      commit.run(
          (place, reply) ->
              growth[0] += place == after ? reply.number() : place == before ? -reply.number() : 0);
      return growth[0];
    }
  }

  private static List<?> command(String table, IndexDefinition index) {
    List<Object> words = new ArrayList<>(List.of("TD.INDEX", table, index.name()));
    if (index.name().equals(IndexDefinition.KEY_ORDER)) {
      return words;
    }
    words.add(index.sorted() ? "SORTED" : "HASHED");
    if (index.unique()) {
      words.add("UNIQUE");
    }
    if (index.summedField() != null) {
      words.addAll(List.of("SUM", index.summedField()));
    }
    words.add("ON");
    List<String> fields = index.fields();
    for (int i = 0; i < fields.size(); i++) {
      words.add(fields.get(i));
      words.add(fields.size() == 1 ? index.keyType() : index.keyType().parts().get(i));
    }
    return words;
  }

  private static List<?> command(TableChange change, Write row) {
    if (row.key() == null) {
      return List.of("TD.ADD", change.table(), "*", row.value());
    }
    byte[] key = KeyBytes.of(change.keyType(), row.key());
    if (row.timeToLive() != null) {
      return List.of("TD.PUT", change.table(), key, row.value(), "PX", row.timeToLive().toMillis());
    }
    return switch (row.ifTaken()) {
      case FAIL -> List.of("TD.ADD", change.table(), key, row.value());
      case KEEP -> List.of("TD.PUT", change.table(), key, row.value(), "NX");
      case REPLACE -> List.of("TD.PUT", change.table(), key, row.value());
    };
  }

  @Override
  public List<Boolean> remove(TableDescription table, List<Object> keys) {
    try (AtomicCommands commit = new AtomicCommands(server)) {
      for (Object key : keys) {
        commit.addRow(() -> List.of("TD.DEL", table.name(), KeyBytes.of(table.keyType(), key)));
      }
      List<Boolean> removed = new ArrayList<>();
      commit.run((place, reply) -> removed.add(reply.number() == 1));
      return removed;
    }
  }

  @Override
  public void drop(String table) {
    try (AtomicCommands commit = new AtomicCommands(server)) {
      commit.add(List.of("TD.DROP", table));
      commit.run((place, reply) -> {});
    }
  }

  @Override
  public void close() {
    server.close();
    spools.forEach(Spool::close);
  }
}
