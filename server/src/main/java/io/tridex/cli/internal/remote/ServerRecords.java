package io.tridex.cli.internal.remote;

import io.tridex.cli.internal.access.IndexRange;
import io.tridex.cli.internal.access.Pick;
import io.tridex.cli.internal.access.Records;
import io.tridex.cli.internal.access.TableDescription;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A pick as requests. The server cannot run a filter, so that and what follows it is done here. */
final class ServerRecords implements Records {
  private final Conversation server;
  private final TableDescription table;
  private final Pick pick;
  private final Consumer<Spool> toClose;

  ServerRecords(Conversation server, TableDescription table, Pick pick, Consumer<Spool> toClose) {
    this.server = server;
    this.table = table;
    this.pick = pick;
    this.toClose = toClose;
  }

  @Override
  public Iterator<Map.Entry<Object, byte[]>> iterator() {
    return withKeys(pairs());
  }

  @Override
  public long count() {
    return pick.filter() == null ? ask("TD.COUNT").number() : pairs().count();
  }

  @Override
  public OptionalLong sum() {
    try {
      return OptionalLong.of(ask("TD.SUM").number());
    } catch (ErrorReply e) {
      if (e.line().contains("does not fit 64 bits")) {
        return OptionalLong.empty();
      }
      throw e;
    }
  }

  @Override
  public String explain() {
    return ask("TD.EXPLAIN").text();
  }

  @Override
  public Iterable<Map.Entry<Object, byte[]>> held() {
    Spool spool = new Spool();
    toClose.accept(spool);
    pairs().forEach(spool::add);
    return () -> withKeys(spool.stream());
  }

  /** The server streams one reply from one snapshot, however large it is. */
  private Stream<Map.Entry<byte[], byte[]>> pairs() {
    send("TD.RANGE");
    Stream<Map.Entry<byte[], byte[]>> pairs =
        Stream.generate(() -> Map.entry(server.read().bytes(), server.read().bytes()))
            .limit(server.beginArray() / 2);
    Predicate<byte[]> filter = pick.filter();
    return filter == null
        ? pairs
        : pairs.filter(pair -> filter.test(pair.getValue())).skip(pick.skip()).limit(pick.limit());
  }

  private Iterator<Map.Entry<Object, byte[]>> withKeys(Stream<Map.Entry<byte[], byte[]>> pairs) {
    Function<byte[], Object> keys = KeyBytes.reader(table.keyType());
    return pairs.map(pair -> Map.entry(keys.apply(pair.getKey()), pair.getValue())).iterator();
  }

  private Answer ask(String command) {
    send(command);
    return server.read();
  }

  private void send(String command) {
    Pick indexed = pick.indexed();
    List<Object> words = new ArrayList<>(List.of(command, table.name()));
    if (indexed.order() == null) {
      words.add("@inserted");
    } else {
      add(indexed.order(), words);
    }
    for (IndexRange range : indexed.within()) {
      words.add("AND");
      add(range, words);
    }
    for (IndexRange range : indexed.without()) {
      words.add("EXCEPT");
      add(range, words);
    }
    if (indexed.reversed()) {
      words.add("REV");
    }
    words.addAll(List.of("SKIP", indexed.skip(), "LIMIT", indexed.limit()));
    server.send(words);
  }

  private static void add(IndexRange range, List<Object> words) {
    words.add(range.index().name());
    for (IndexRange.Bound bound : range.bounds()) {
      words.add(bound.relation());
      if (bound.relation() == IndexRange.Relation.IN) {
        words.add(bound.keys().size());
      }
      bound.keys().forEach(key -> words.add(KeyBytes.of(range.index().keyType(), key)));
    }
  }
}
