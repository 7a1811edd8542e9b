package io.tridex.server.model;

import io.tridex.HashView;
import io.tridex.SortedView;
import io.tridex.Tuple;
import io.tridex.View;
import io.tridex.testing.model.Item;
import io.tridex.testing.model.JsonModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * A query's words from the first index on, and the view of the model that they mean.
 *
 * @param view looks its table and indexes up each time
 */
record Choice(String table, List<String> words, Supplier<View<Object, Item>> view) {

  /** Most random queries find nothing, so it draws a few times for one that is of more use. */
  static Choice any(World world, Dice dice, String table, Predicate<View<Object, Item>> useful) {
    Choice choice = draw(world, dice, table);
    for (int left = dice.below(6); left > 0 && !choice.is(useful); left--) {
      choice = draw(world, dice, table);
    }
    return choice;
  }

  private boolean is(Predicate<View<Object, Item>> useful) {
    return Call.of(none -> useful.test(view.get())).expected(null).equals(true);
  }

  private static Choice draw(World world, Dice dice, String table) {
    Choice choice = new Source(world, dice, table).clause(true);
    for (int more = Math.max(0, dice.between(-2, 3)); more > 0; more--) {
      choice = choice.with(new Source(world, dice, table).clause(false), dice.oneIn(2));
    }
    return dice.oneIn(3) ? choice.reversed(dice) : choice;
  }

  private Choice with(Choice other, boolean and) {
    List<String> all = new ArrayList<>(words);
    all.add(and ? "AND" : "EXCEPT");
    all.addAll(other.words);
    return new Choice(
        table,
        all,
        () -> and ? view.get().and(other.view.get()) : view.get().except(other.view.get()));
  }

  private Choice reversed(Dice dice) {
    List<String> all = new ArrayList<>(words);
    all.add(dice.oneIn(3) ? 1 : all.size(), "REV");
    return new Choice(table, all, () -> view.get().reversed());
  }

  /** Makes one index with its bounds. Now and then the table lacks that index. */
  private static final class Source {
    private final JsonModel model;
    private final Dice dice;
    private final String table;
    private final String name;
    private final FieldIndex index;
    private final List<String> types;
    private final List<Object> present;
    private final List<String> words = new ArrayList<>();

    Source(World world, Dice dice, String table) {
      this.model = world.model;
      this.dice = dice;
      this.table = table;
      List<String> built = model.has(table) ? model.indexes(table) : List.of();
      if (dice.oneIn(60)) {
        name = dice.pick(FieldIndex.ALL).name();
      } else {
        name = built.isEmpty() || dice.oneIn(7) ? "@inserted" : dice.pick(built);
      }
      index = FieldIndex.named(name);
      types = index == null ? List.of(table) : index.types();
      present =
          built.contains(name)
              ? model.sortedBy(table, name).counts().map(Map.Entry::getKey).toList()
              : List.of();
      words.add(name);
    }

    Choice clause(boolean first) {
      if (name.equals("@inserted")) {
        return new Choice(table, words, () -> model.table(table).inserted());
      }
      return new Choice(table, words, index == null || index.sorted() ? sorted() : hashed(first));
    }

    private Supplier<View<Object, Item>> hashed(boolean first) {
      Supplier<HashView<Object, Object, Item>> groups = () -> model.hashedBy(table, name);
      if (!first && dice.oneIn(4)) {
        return () -> groups.get().all();
      } else if (dice.oneIn(2)) {
        Object key = bound("EQ");
        return () -> groups.get().equalTo(key);
      }
      List<Object> keys = several();
      return () -> groups.get().anyOf(keys);
    }

    private Supplier<View<Object, Item>> sorted() {
      Supplier<SortedView<Object, Object, Item>> all = () -> model.sortedBy(table, name);
      int kind = dice.below(9);
      if (kind < 2) {
        List<Object> keys = several();
        return () -> model.among(table, name, keys);
      } else if (kind == 2) {
        Object key = bound("EQ");
        return () -> all.get().equalTo(key);
      } else if (kind == 3 && types.get(0).startsWith("string")) {
        Object prefix = bound("PREFIX");
        return () -> all.get().startingWith(prefix);
      }
      String lower = dice.pick("", "", "GT", "GE");
      Object from = lower.isEmpty() ? null : bound(lower);
      String upper = dice.pick("", "", "LT", "LE");
      Object to = upper.isEmpty() ? null : bound(upper);
      return () -> narrowed(narrowed(all.get(), lower, from), upper, to);
    }

    private static SortedView<Object, Object, Item> narrowed(
        SortedView<Object, Object, Item> view, String bound, Object key) {
      return switch (bound) {
        case "GT" -> view.greaterThan(key);
        case "GE" -> view.atLeast(key);
        case "LT" -> view.lessThan(key);
        case "LE" -> view.atMost(key);
        default -> view;
      };
    }

    private Object bound(String word) {
      words.add(word);
      return key();
    }

    private List<Object> several() {
      int at = words.size();
      List<Object> keys = dice.some(0, 5, this::key);
      words.addAll(at, List.of("IN", String.valueOf(keys.size())));
      return keys;
    }

    private Object key() {
      Object key =
          present.isEmpty() || dice.oneIn(5)
              ? JsonModel.anyKey(types, dice.random())
              : dice.pick(present);
      if (key instanceof Tuple whole && dice.oneIn(3)) {
        key = Tuple.of(new Object[] {whole.get(0)});
      }
      words.add(JsonModel.type(types).format(key));
      return key;
    }
  }
}
