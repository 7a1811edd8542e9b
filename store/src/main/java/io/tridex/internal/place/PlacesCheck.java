package io.tridex.internal.place;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import java.util.function.LongPredicate;

/** Checks that the trees of a table's {@link Places} agree with each other and with the records. */
public final class PlacesCheck {
  private PlacesCheck() {}

  /**
   * Takes a test for the positions that have a record, where to tell problems, and what to call
   * often.
   */
  public static void run(
      Places places, LongPredicate taken, Consumer<String> problems, Runnable pause) {
    places.trees().forEach(tree -> tree.check(problems, pause));
    Stretches stretches = places.stretches;
    if (places.byPlace.size() != places.size()
        || stretches.inOrder.size() != stretches.byStart.size()) {
      problems.accept("the sizes of its parts differ");
      return;
    }
    for (long rank = 0; rank < places.size(); rank++, pause.run()) {
      long position = places.movedPosition(rank);
      Place place = requireNonNull(places.of(position));
      if (!taken.test(position)
          || !places.byPlace.contains(place.treeKey(), position)
          || !places.knows(place)) {
        problems.accept("the place of position " + position + " has no record, or lies nowhere");
      } else if (places.isDisplaced(position, place)) {
        problems.accept("the place of position " + position + " is another record's too");
      }
    }
    for (long rank = 0; rank < stretches.inOrder.size(); rank++, pause.run()) {
      Stretch stretch =
          requireNonNull(stretches.at(rank, Words.at(stretches.inOrder.keyAt(rank), 0)));
      if (stretches.addressOf(stretch) == 0
          || stretches.rank(stretch.gap(), stretch.order()) != rank
          || stretches.recordsBefore(rank + 1) - stretches.recordsBefore(rank)
              != stretches.count(stretch)) {
        problems.accept("the order or the count of a stretch is wrong");
      }
    }
  }
}
