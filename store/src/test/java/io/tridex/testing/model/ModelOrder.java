package io.tridex.testing.model;

import io.tridex.Scan;
import io.tridex.testing.model.ModelStore.Spot;
import io.tridex.testing.model.ModelStore.Stored;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * The insertion order of a {@link ModelTable}: a move takes a record out of a list and puts it
 * back.
 */
record ModelOrder(ModelTable table) {
  private static final BigDecimal HALF = new BigDecimal("0.5");

  static Spot atEnd(long stamp) {
    return new Spot(BigDecimal.valueOf(stamp), Math.abs(stamp), false);
  }

  boolean moveToAnEnd(Object key, boolean toFront) {
    Stored old = table.find(key);
    if (old != null) {
      List<Stored> all = new ArrayList<>(table.records().values());
      all.remove(old);
      long stamp = toFront ? -table.store.nextNumber() : table.store.nextNumber();
      all.add(
          toFront ? 0 : all.size(),
          new Stored(old.key(), old.item(), old.expiry(), stamp, atEnd(stamp)));
      table.refill(all);
    }
    return old != null;
  }

  boolean moveBeside(Object key, Object anchorKey, boolean after) {
    Stored old = table.find(key);
    Stored anchor = table.find(anchorKey);
    if (old == null || anchor == null) {
      return false;
    }
    List<Stored> all = new ArrayList<>(table.records().values());
    int from = all.indexOf(old);
    all.remove(from);
    int to = old.equals(anchor) ? from : all.indexOf(anchor) + (after ? 1 : 0);
    if (to != from) {
      long now = table.store.nextNumber();
      BigDecimal low = to == 0 ? BigDecimal.valueOf(-now) : all.get(to - 1).spot().label();
      BigDecimal high = to == all.size() ? BigDecimal.valueOf(now) : all.get(to).spot().label();
      table.store.cursors.movedBetween(table.contents().id(), low, high, now);
      Spot spot = new Spot(low.add(high).multiply(HALF), now, true);
      all.add(to, new Stored(old.key(), old.item(), old.expiry(), old.stamp(), spot));
      table.refill(all);
    }
    return true;
  }

  Scan<Object> scan(long cursor, int size) {
    ModelCursors cursors = table.store.cursors;
    List<Stored> rest =
        table.records().values().stream()
            .filter(
                stored ->
                    cursor == 0
                        || stored.spot().label().compareTo(cursors.get(cursor).label()) >= 0)
            .toList();
    return new Scan<>(
        rest.stream().limit(size).map(Stored::key).toList(),
        rest.size() > size
            ? cursors.add(table.contents().id(), false, new ModelView.Hit(0, rest.get(size)))
            : 0);
  }
}
