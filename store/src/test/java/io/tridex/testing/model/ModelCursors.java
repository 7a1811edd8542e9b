package io.tridex.testing.model;

import io.tridex.testing.model.ModelStore.Spot;
import io.tridex.testing.model.ModelStore.Stored;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What the model's cursors stand for. They are numbered from 1. */
final class ModelCursors {
  /** Takes the number of the store's opening in which it was made. */
  record Place(long order, boolean backwards, ModelView.Hit at, int opening) {
    BigDecimal label() {
      return at.stored().spot().label();
    }
  }

  private final List<Place> places = new ArrayList<>();

  /** When a record was first moved into the gap in which a cursor stands, whose own had left. */
  private final Map<Long, Long> doubtedSince = new HashMap<>();

  private int opening;

  long add(long order, boolean backwards, ModelView.Hit at) {
    places.add(new Place(order, backwards, at, opening));
    return places.size();
  }

  Place get(long cursor) {
    return places.get((int) cursor - 1);
  }

  void reopen() {
    opening++;
  }

  void movedBetween(long order, BigDecimal low, BigDecimal high, long now) {
    for (long cursor = 1; cursor <= places.size(); cursor++) {
      Place place = get(cursor);
      if (place.order == order
          && low.compareTo(place.label()) < 0
          && place.label().compareTo(high) < 0) {
        doubtedSince.putIfAbsent(cursor, now);
      }
    }
  }

  Pager.Doubt doubt(ModelTable table, String cursor) {
    long number = Long.parseLong(cursor);
    long since = doubtedSince.getOrDefault(number, Long.MAX_VALUE);
    Set<Object> keys =
        table.records().values().stream()
            .filter(stored -> stored.spot().between() && stored.spot().since() >= since)
            .map(Stored::key)
            .collect(Collectors.toSet());
    Spot spot = get(number).at.stored().spot();
    boolean left =
        table.records().values().stream().noneMatch(stored -> stored.spot().equals(spot));
    return new Pager.Doubt(keys, spot.between() && left && get(number).opening != opening);
  }
}
