package io.tridex.internal.state;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.index.CountedTree;
import io.tridex.internal.log.Address;
import io.tridex.internal.log.Segment;
import io.tridex.internal.place.PlacesCheck;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Lent;
import io.tridex.internal.record.Row;
import java.util.List;
import java.util.function.Consumer;

/** Checks one version of a table: the shape of each index, and each index against the records. */
public final class TableVerifier {
  private static final int BATCH = 256;

  private final TableState table;
  private final List<IndexDef> indexes;
  private final Consumer<String> problems;
  private final Runnable pause;

  /** How many keys the records so far have in each index. */
  private final long[] entries;

  /** Takes where to tell problems, and what to call often. */
  public TableVerifier(TableState table, Consumer<String> problems, Runnable pause) {
    this.table = table;
    this.indexes = table.def().indexes();
    this.problems = problems;
    this.pause = pause;
    this.entries = new long[indexes.size()];
  }

  /** Checks the table, and calls {@code afterRecord} for each record that it has gone through. */
  public void run(Runnable afterRecord) {
    table.positions.check(problemsOf("insertion order"));
    table.primary.check(problemsOf("the primary index"), pause);
    table.expiries.check(problemsOf("the expiry index"), pause);
    indexes.forEach(index -> table.tree(index).check(problemsOf(index), pause));

    if (table.places != null) {
      PlacesCheck.run(
          table.places,
          position -> table.addressAt(position) != 0,
          problemsOf("the moved records"),
          pause);
    }
    // Each key of each record is in its index, and the sizes agree: so no index has anything else.
    long expiring = 0;
    long bytes = 0;
    byte[] scratch = Lent.array();
    for (long rank = 0; rank < table.size(); rank += BATCH) {
      int count = (int) Math.min(BATCH, table.size() - rank);
      for (long address : table.rows().locate(table.positions.positionsAt(rank, count), scratch)) {
        pause.run();
        Row row = table.rows().borrow(address, Row.Detail.INDEX_KEYS, scratch).keep();
        checkRow(row);
        expiring += row.expiry() == Row.NEVER ? 0 : 1;
        bytes += row.loggedBytes();
        afterRecord.run();
      }
    }
    expectSize(table.primary.size(), table.size(), problemsOf("the primary index"));
    expectSize(table.expiries.size(), expiring, problemsOf("the expiry index"));
    expectSize(table.liveBytes, bytes, problemsOf("the count of live bytes"));
    for (int i = 0; i < entries.length; i++) {
      expectSize(table.trees.get(i).size(), entries[i], problemsOf(indexes.get(i)));
    }
  }

  private void checkRow(Row row) {
    if (row.table() != table.def().id() || table.positions.get(row.position()) != row.address()) {
      problemsOf("insertion order").accept("it points at another record than " + name(row));
    }
    Row byKey = table.rows().find(row.key(), row.keyHash(table.hasher()), Row.Detail.KEY);
    if (byKey == null || byKey.address() != row.address()) {
      problemsOf("the primary index").accept("it does not find " + name(row));
    }
    if (row.expiry() != Row.NEVER
        && !contains(table.expiries, TableState.expiryKey(row.expiry()), row.position())) {
      problemsOf("the expiry index").accept("it lacks " + name(row));
    }
    for (int i = 0; i < entries.length; i++) {
      IndexDef index = indexes.get(i);
      List<byte[]> keys = row.keysIn(index);
      long weight = row.weightIn(index);
      if (keys.size() > 1 && !table.tree(index).isMultiValued()) {
        problemsOf(index).accept("it does not know of the several keys of " + name(row));
      }
      for (byte[] key : keys) {
        entries[i]++;
        if (!contains(table.tree(index), table.treeKey(index, key), row.position())) {
          problemsOf(index).accept("it lacks a key of " + name(row));
        } else if (index.isSumming() && !weighs(table.tree(index), key, row.position(), weight)) {
          problemsOf(index).accept("it has another weight for " + name(row));
        } else if (index.unique()
            && requireNonNull(table.rows().holder(index, key)).position() != row.position()) {
          problemsOf(index).accept("another record has the unique key of " + name(row));
        }
      }
    }
  }

  private static boolean contains(CountedTree tree, byte[] key, long position) {
    return tree.rank(key, position + 1) - tree.rank(key, position) == 1;
  }

  private static boolean weighs(CountedTree tree, byte[] key, long position, long weight) {
    return tree.weightAt(tree.rank(key, position)) == weight;
  }

  private static void expectSize(long actual, long expected, Consumer<String> problems) {
    if (actual != expected) {
      problems.accept("its size is " + actual + " where the records make it " + expected);
    }
  }

  private static String name(Row row) {
    return "the record at offset "
        + Address.offset(row.address())
        + " of "
        + Segment.FILES.name(Address.segment(row.address()));
  }

  private Consumer<String> problemsOf(IndexDef index) {
    return problemsOf("index '" + index.name() + "'");
  }

  private Consumer<String> problemsOf(String part) {
    return problem ->
        problems.accept("Table '" + table.def().name() + "', " + part + ": " + problem);
  }
}
