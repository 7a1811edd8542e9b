package io.tridex.testing.tools;

import static io.tridex.testing.tools.PlainSegments.signed;
import static io.tridex.testing.tools.PlainSegments.varint;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The places and stretches of one table, and the order that they give, for a plain reader. */
final class PlainOrder {
  private record Place(long gap, long lane, long label) {}

  private final Map<Long, Place> places = new HashMap<>();

  /** The order of each stretch, by the place at which it starts. */
  private final Map<Place, Long> stretches = new HashMap<>();

  /** How many entries gave a stretch another order. */
  int renumbered;

  void readPlace(ByteBuffer body) {
    long position = signed(body);
    Place place = new Place(signed(body), signed(body), varint(body));
    places.compute(position, (key, old) -> place.label == 0 ? null : place);
  }

  void readStretch(ByteBuffer body) {
    Place start = new Place(signed(body), signed(body), varint(body));
    long order = varint(body);
    Long old = stretches.put(start, order);
    renumbered += old != null && old != order ? 1 : 0;
  }

  void remove(long position) {
    places.remove(position);
  }

  List<Long> sorted(Set<Long> positions) {
    Map<Long, long[]> keys = new HashMap<>();
    for (long position : positions) {
      Place place = places.get(position);
      keys.put(
          position,
          place == null
              ? new long[] {position, 0, 0}
              : new long[] {place.gap, orderOf(place), place.label});
    }
    return positions.stream().sorted(Comparator.comparing(keys::get, Arrays::compare)).toList();
  }

  /** Returns the order of the stretch that covers a place, or 0. */
  private long orderOf(Place place) {
    return stretches.keySet().stream()
        .filter(at -> at.gap == place.gap && at.lane == place.lane && at.label <= place.label)
        .max(Comparator.comparingLong(Place::label))
        .map(stretches::get)
        .orElse(0L);
  }

  /** Returns whether they keep the rules that a writer does. */
  boolean isSound(Set<Long> positions) {
    return positions.containsAll(places.keySet())
        && Set.copyOf(places.values()).size() == places.size()
        && places.values().stream().allMatch(place -> orderOf(place) != 0 || isPlain(place))
        && stretches.size()
            == stretches.entrySet().stream()
                .map(stretch -> List.of(stretch.getKey().gap, stretch.getValue()))
                .distinct()
                .count();
  }

  private boolean isPlain(Place place) {
    return place.lane == 0 && stretches.keySet().stream().noneMatch(at -> at.gap == place.gap);
  }
}
