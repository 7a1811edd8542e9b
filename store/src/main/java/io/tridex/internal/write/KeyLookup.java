package io.tridex.internal.write;

import io.tridex.internal.host.Guard;
import io.tridex.internal.index.Pages;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.state.Op;
import io.tridex.internal.state.State;
import io.tridex.internal.state.TableState;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds records by a primary or a unique key as the open transaction sees them, without a fork:
 * first among its staged ops, and then in the state under those. Expired records are found too.
 */
final class KeyLookup {
  private final Transaction transaction;
  private final KeyFilter filter;
  private final int loadOps;

  KeyLookup(Transaction transaction, Pages pages, Settings settings) {
    this.transaction = transaction;
    this.filter = new KeyFilter(pages.budget(), settings.filterBytes());
    this.loadOps = settings.loadOps();
  }

  @Nullable Row find(TableDef table, byte[] key, Row.Detail detail) {
    State base = transaction.base();
    TableState applied = base.table(table);
    long hash = base.hasher().hash(key);
    Op last = transaction.staged().lastOn(table.id(), key, hash);
    if (last != null) {
      return last instanceof Op.Put put && put.row().hasKey(key) ? put.row() : null;
    } else if (filter.rulesOut(applied.def(), null, hash)) {
      return null;
    }
    Row row =
        transaction.isForked()
            ? applied.rows().find(key, hash, detail)
            : base.findCommitted(applied, key, hash, detail);
    if (row == null && isLoading() && filter.isWantedAfterMiss(applied) && transaction.isWhole()) {
      Guard.APART.run(() -> startFilter(applied.def()));
    }
    return row;
  }

  /** Returns the record that has a key in a unique index. */
  @Nullable Row holder(TableDef table, IndexDef index, byte[] key) {
    State base = transaction.base();
    long hash = base.hasher().hash(key);
    Op last = transaction.staged().lastOn(base, index, key, hash);
    if (last != null) {
      return last instanceof Op.Put put && put.row().hasKeyIn(index, key) ? put.row() : null;
    }
    TableState applied = base.table(table);
    return filter.rulesOut(applied.def(), index, hash) ? null : applied.rows().holder(index, key);
  }

  /** Must be told of each row before it is staged. */
  void willPut(Row row) {
    filter.add(row, transaction.base().hasher());
  }

  /** Drops the filter, which would slow single writes, if this was one. It needs no heap. */
  void end() {
    // Upkeep puts no row, and does not end a load.
    if (!isLoading() && transaction.staged().hasPuts()) {
      filter.drop();
    }
  }

  private boolean isLoading() {
    return transaction.isForked() || transaction.staged().size() >= loadOps;
  }

  private void startFilter(TableDef table) {
    List<Row> rows = new ArrayList<>();
    transaction.allStaged().forEach(staged -> staged.forEachPut(rows::add));
    List<TableState> versions =
        Stream.concat(Stream.of(transaction.committed()), transaction.states())
            .flatMap(state -> Stream.ofNullable(state.find(table.id())))
            .distinct()
            .toList();
    filter.cover(table, versions, rows, transaction.base().hasher());
  }
}
