package io.tridex.internal.place;

import io.tridex.internal.index.CountedTree;
import io.tridex.internal.index.Pages;
import io.tridex.internal.index.PositionMap;
import io.tridex.internal.index.TreeEntry;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One version of a table's moved records. A table has none of this before its first move. Each call
 * is O(log n).
 */
public final class Places {
  /**
   * From gap, lane and label to position. Only within a gap that has stretches is that not their
   * order.
   */
  final CountedTree byPlace;

  /** From position, gap, lane and label to the address of the log entry. */
  final CountedTree byPosition;

  final Stretches stretches;
  private long loggedBytes;

  /** Takes what makes each of its trees in turn: empty, read or copied. */
  private Places(IntFunction<CountedTree> tree) {
    byPlace = tree.apply(0);
    byPosition = tree.apply(1);
    stretches = new Stretches(tree.apply(2), tree.apply(3), byPlace);
  }

  public Places(Pages pages) {
    this(number -> new CountedTree(pages));
  }

  public Places(Pages pages, ByteReader in) {
    this(number -> new CountedTree(pages, in));
    loggedBytes = in.varint();
  }

  public Places copy() {
    Places copy = new Places(number -> trees().get(number).copy());
    copy.loggedBytes = loggedBytes;
    return copy;
  }

  public void write(ByteWriter out) {
    trees().forEach(tree -> tree.write(out));
    out.varint(loggedBytes);
  }

  public List<CountedTree> trees() {
    return List.of(byPlace, byPosition, stretches.byStart, stretches.inOrder);
  }

  /** Returns the number of moved records. */
  public long size() {
    return byPosition.size();
  }

  /** Returns the number of log entries that it rests on. */
  public long entries() {
    return size() + stretches.byStart.size();
  }

  /** Returns a close bound on the bytes of those entries. */
  public long loggedBytes() {
    return loggedBytes;
  }

  /** Returns the place of a record, or null if it stands at its own position. */
  public @Nullable Place of(long position) {
    TreeEntry entry = entryOf(position);
    return entry == null ? null : Place.in(entry.key(), 1);
  }

  private @Nullable TreeEntry entryOf(long position) {
    TreeEntry entry = byPosition.nearest(Words.key(position), false);
    return entry != null && Words.at(entry.key(), 0) == position ? entry : null;
  }

  /** Returns the position of the moved record that has a rank in the order of positions. */
  public long movedPosition(long rank) {
    return Words.at(byPosition.keyAt(rank), 0);
  }

  /** Returns the address of the entry that gave a record its place, or 0. */
  public long addressOf(long position) {
    TreeEntry entry = entryOf(position);
    return entry == null ? 0 : entry.position();
  }

  /** Returns the address of the entry that gave a stretch its order, or 0 if it has another. */
  public long addressOf(Stretch stretch) {
    return stretches.addressOf(stretch);
  }

  /** Gives a record a place, by the entry at an address, or with null takes that away. */
  public void set(long position, @Nullable Place place, long address) {
    TreeEntry entry = entryOf(position);
    if (entry != null) {
      byPosition.remove(entry.key(), entry.position());
      if (place != null && Arrays.equals(entry.key(), positionKey(position, place))) {
        byPosition.insert(entry.key(), address); // Compaction has only repeated the entry.
        return;
      }
      Place old = Place.in(entry.key(), 1);
      stretches.willChange(old, -1);
      byPlace.remove(old.treeKey(), position);
      loggedBytes -= Words.loggedBytes(position, old.gap(), old.lane(), old.label());
    }
    if (place != null) {
      byPosition.insert(positionKey(position, place), address);
      stretches.willChange(place, 1);
      byPlace.insert(place.treeKey(), position);
      loggedBytes += Words.loggedBytes(position, place.gap(), place.lane(), place.label());
    }
  }

  /** Adds or renumbers a stretch, by the entry at an address. */
  public void set(Stretch stretch, long address) {
    if (stretches.set(stretch, address) == null) {
      loggedBytes +=
          Words.loggedBytes(stretch.gap(), stretch.lane(), stretch.start(), Place.LABELS - 1);
    }
  }

  /** Returns whether it knows where a place lies, as it does unless log entries have been lost. */
  public boolean knows(Place place) {
    return stretches.covering(place) != null
        || (place.lane() == 0 && stretches.at(stretches.rank(place.gap(), 0), place.gap()) == null);
  }

  /**
   * Returns whether a later entry gave a record's place to another, as none does in a whole log.
   */
  public boolean isDisplaced(long position, Place place) {
    long end = byPlace.rank(place.treeKey(), PositionMap.BIAS);
    for (long rank = byPlace.rank(place.treeKey(), Long.MIN_VALUE); rank < end; rank++) {
      if (addressOf(byPlace.positionAt(rank)) > addressOf(position)) {
        return true;
      }
    }
    return false;
  }

  /** Returns new orders for the stretches of each gap in which lost entries have left two alike. */
  public List<Stretch> untied() {
    List<Stretch> renumbered = new ArrayList<>();
    for (long rank = 0; rank < stretches.inOrder.size(); ) {
      long gap = Words.at(stretches.inOrder.keyAt(rank), 0);
      List<Stretch> all = new ArrayList<>();
      for (Stretch next; (next = stretches.at(rank, gap)) != null; rank++) {
        all.add(next);
      }
      if (all.stream().map(Stretch::order).distinct().count() < all.size()) {
        renumbered.addAll(Numbering.evenly(all));
      }
    }
    return renumbered;
  }

  private static byte[] positionKey(long position, Place place) {
    return Words.key(position, place.gap(), place.lane(), place.label());
  }
}
