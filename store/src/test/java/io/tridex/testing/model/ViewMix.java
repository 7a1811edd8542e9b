package io.tridex.testing.model;

import static io.tridex.testing.model.Keys.pick;

import io.tridex.HashIndex;
import io.tridex.HashView;
import io.tridex.SortedView;
import io.tridex.Tuple;
import io.tridex.View;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Makes every kind of view of a table.
 *
 * @param readAtOnce whether no write comes before the reading, so that a filter can tell what it
 *     may be shown
 */
record ViewMix(Handle handle, RandomGenerator random, boolean readAtOnce) {

  /** Takes the order to begin with, or null for insertion order. */
  View<Object, Item> any(ModelIndex index) {
    return random.nextInt(3) == 0 ? combined(index) : cut(start(index), random.nextInt(-2, 4));
  }

  View<Object, Item> combined(ModelIndex index) {
    return nested(index, random.nextInt(1, 4));
  }

  private View<Object, Item> nested(ModelIndex index, int depth) {
    View<Object, Item> view = cut(start(index), random.nextInt(-4, 3));
    for (int steps = depth == 0 ? 0 : random.nextInt(1, 3); steps > 0; steps--) {
      view =
          switch (random.nextInt(9)) {
            case 0, 1, 2, 3 -> view.and(operand(index, depth));
            case 4, 5 -> view.or(operand(index, depth));
            case 6, 7 -> view.except(operand(index, depth));
            default -> filtered(view);
          };
      view = cut(view, random.nextInt(-3, 4));
    }
    return view;
  }

  /** Two sides of one index keep its weights, and coarse indexes leave something to find. */
  private View<Object, Item> operand(ModelIndex first, int depth) {
    List<ModelIndex> coarse =
        handle.indexes().stream().filter(ModelIndex.COARSE::contains).toList();
    int choice = random.nextInt(6);
    ModelIndex index =
        choice == 0
            ? first
            : choice < 3 || coarse.isEmpty() ? handle.anyOrder(random) : pick(random, coarse);
    return nested(index, random.nextInt(depth));
  }

  private View<Object, Item> filtered(View<Object, Item> view) {
    List<Item> allowed = readAtOnce ? view.values() : null;
    int refused = random.nextInt(3);
    return view.filter(
        item -> {
          if (allowed != null && !allowed.contains(item)) {
            throw new AssertionError("A filter was shown a value from outside its view: " + item);
          }
          return Math.floorMod(Objects.hash(item.weight(), item.score()), 3) != refused;
        });
  }

  private View<Object, Item> cut(View<Object, Item> whole, int steps) {
    View<Object, Item> view = whole;
    for (int i = 0; i < steps; i++) {
      view =
          switch (random.nextInt(3)) {
            case 0 -> view.reversed();
            case 1 -> view.skip(random.nextInt(20) == 0 ? Long.MAX_VALUE : random.nextInt(6));
            default -> view.limit(random.nextInt(8) == 0 ? Long.MAX_VALUE : random.nextInt(25));
          };
    }
    return view;
  }

  private View<Object, Item> start(ModelIndex index) {
    if (index == null) {
      return handle.table().inserted();
    } else if (!(index.declared() instanceof HashIndex)) {
      return range(index);
    }
    HashView<Object, Object, Item> groups = handle.groups(index);
    return switch (random.nextInt(5)) {
      case 0 -> groups.all();
      case 1, 2 ->
          groups.anyOf(
              Stream.generate(() -> index.keys().any(random))
                  .limit(random.nextInt(random.nextBoolean() ? 4 : 20))
                  .toList());
      default -> groups.equalTo(index.keys().any(random));
    };
  }

  SortedView<Object, Object, Item> range(ModelIndex index) {
    SortedView<Object, Object, Item> view = handle.sorted(index);
    if (index.keys().equals(Keys.FEW) && random.nextBoolean()) {
      return view.equalTo(index.keys().any(random));
    }
    for (int steps = random.nextInt(3); steps > 0; steps--) {
      Object key = index.keys().any(random);
      view =
          switch (random.nextInt(10)) {
            case 0 -> view.equalTo(key);
            case 1 -> view.atLeast(key);
            case 2 -> view.greaterThan(key);
            case 3 -> view.atMost(key);
            case 4 -> view.lessThan(key);
            case 5 -> view.between(key, index.keys().any(random));
            case 6 -> key instanceof Number ? view : view.startingWith(key);
            case 7, 8 -> endsInText(key) ? view.startingWithText(key) : view;
            default -> view.reversed();
          };
    }
    return view;
  }

  private static boolean endsInText(Object key) {
    return (key instanceof Tuple tuple ? tuple.get(tuple.size() - 1) : key) instanceof String;
  }
}
