package io.tridex.internal.plan;

import io.tridex.internal.query.QueryScope;
import io.tridex.internal.query.Selection;
import io.tridex.internal.query.Window;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Lent;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.settings.Planning;
import io.tridex.internal.state.TableState;
import java.util.BitSet;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** What all parts of one query share: the state, and the heap that they may take. */
final class Evaluation {
  final QueryScope scope;
  final TableState table;
  final Planning planning;

  /** What is left for sets of positions. */
  private long setBytes;

  /** A position that no record is below, and how many from there on take in all; 0 until needed. */
  private long lowest;

  private long span;

  Evaluation(QueryScope scope, TableDef table, Planning planning) {
    this.scope = scope;
    this.table = scope.ordered(table);
    this.planning = planning;
    this.setBytes = planning.setBytes();
  }

  Window window(Selection selection) {
    scope.pause();
    return selection.in(scope);
  }

  /** Returns the share of the table's records that have one of that many entries, roughly. */
  double share(long entries) {
    return Math.min(1, (double) entries / Math.max(1, table.size()));
  }

  /** Returns the bytes of a set with a bit for each position, or -1 if there is no room for one. */
  long setBytes() {
    if (span == 0) {
      lowest = table.counters().lowestPosition();
      span = table.counters().highestPosition() - lowest + 1;
      // The counters cost nothing to ask, but remember records that are long gone, as a queue's.
      if (table.size() > 0 && span / Byte.SIZE > table.size()) {
        lowest = table.byPosition().positionAt(0);
        span = table.byPosition().positionAt(table.size() - 1) - lowest + 1;
      }
    }
    long bytes = span / Byte.SIZE + 1;
    return bytes <= setBytes ? bytes : -1;
  }

  /**
   * Returns an empty set, for which there must be room. Its first bit is that of {@link #lowest}.
   */
  BitSet newSet() {
    setBytes -= setBytes();
    return new BitSet((int) span);
  }

  long lowest() {
    return lowest;
  }

  /** Returns whether no record has two entries in a window. */
  boolean isDistinct(Window window) {
    IndexDef index = window.index();
    return index == null || !table.tree(index).isMultiValued() || window.group() != null;
  }

  /** Shows some records with their index keys. A row is valid only during its visit. */
  void visitRows(long[] positions, BitSet chosen, ObjIntConsumer<Row> visitor) {
    byte[] array = Lent.array();
    long[] addresses = table.rows().locate(Batch.pick(positions, chosen), array);
    for (int i = chosen.nextSetBit(0), n = 0; i >= 0; i = chosen.nextSetBit(i + 1)) {
      visitor.accept(table.rows().borrow(addresses[n++], Row.Detail.INDEX_KEYS, array), i);
    }
  }

  static String name(@Nullable IndexDef index) {
    return index == null ? "insertion order" : "index '" + index.name() + "'";
  }

  /** Names an order and its size for a plan's text. */
  static String describe(@Nullable IndexDef index, long entries) {
    return name(index) + " (" + entries + (entries == 1 ? " entry)" : " entries)");
  }
}
