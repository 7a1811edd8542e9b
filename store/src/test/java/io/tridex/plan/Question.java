package io.tridex.plan;

import io.tridex.HashIndex;
import io.tridex.Table;
import io.tridex.View;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A view beside its answer, which is worked out with streams.
 *
 * @param weighed the index whose weights it has, or null
 */
record Question(String text, View<Integer, Order> view, List<Order> answer, String weighed) {

  /** Makes questions about a table in one state. */
  static final class Source {
    private final Table<Integer, Order> table;
    private final List<Order> inserted;
    private final List<Order> ties;
    private final List<Order> byPrice;
    private final RandomGenerator random;

    /** Takes the records in insertion order, and in the order of ties. */
    Source(
        Table<Integer, Order> table,
        List<Order> inserted,
        List<Order> ties,
        RandomGenerator random) {
      this.table = table;
      this.inserted = inserted;
      this.ties = ties;
      this.byPrice = ties.stream().sorted(Comparator.comparingInt(Order::price)).toList();
      this.random = random;
    }

    Question byPrice() {
      return new Question("price", table.by(Order.PRICE), byPrice, "price");
    }

    Question status(int status) {
      return new Question(
          "status " + status,
          table.by(Order.STATUS).equalTo(status),
          where(ties, order -> order.status() == status),
          null);
    }

    Question city(int city) {
      return new Question(
          "city " + city,
          table.by(Order.CITY).equalTo(city),
          where(ties, order -> order.city() == city),
          null);
    }

    Question any(int depth) {
      Question question = cut(start());
      for (int steps = depth == 0 ? 0 : random.nextInt(1, 3); steps > 0; steps--) {
        Question other = any(random.nextInt(depth));
        question =
            cut(
                switch (random.nextInt(8)) {
                  case 0, 1 -> or(question, other);
                  case 2 -> question.except(other);
                  case 3 -> question.filter(order -> order.id() % 3 > 0);
                  default -> question.and(other);
                });
      }
      return question;
    }

    private Question or(Question one, Question other) {
      BitSet ids = one.ids();
      ids.or(other.ids());
      String weighed =
          one.weighed != null && one.weighed.equals(other.weighed) ? one.weighed : null;
      return new Question(
          one.text + " or (" + other.text + ")",
          one.view.or(other.view),
          where(inserted, order -> ids.get(order.id())),
          weighed);
    }

    private Question cut(Question question) {
      int count = random.nextInt(1 << random.nextInt(4, 15));
      return switch (random.nextInt(10)) {
        case 0, 1 -> question.reversed();
        case 2 -> question.skip(count);
        case 3 -> question.limit(count);
        default -> question;
      };
    }

    private Question start() {
      return switch (random.nextInt(9)) {
        case 0 -> new Question("inserted", table.inserted(), inserted, null);
        case 1 -> byPrice();
        case 2 -> prices(random.nextInt(Order.PRICES), 1 << random.nextInt(4, 14));
        case 3 -> days(random.nextInt(15), random.nextInt(3));
        case 4 -> tags(random.nextInt(Order.TAGS), random.nextInt(3));
        case 5 -> status(random.nextInt(Order.STATUSES));
        case 6 -> groups(Order.STATUS, Order::status, Order.STATUSES, 3);
        case 7 -> groups(Order.CITY, Order::city, Order.CITIES, 6);
        default -> groups(Order.CUSTOMER, Order::customer, Order.CUSTOMERS, 200);
      };
    }

    private Question prices(int from, int more) {
      return new Question(
          "price " + from + "+" + more,
          table.by(Order.PRICE).between(from, from + more),
          where(byPrice, order -> order.price() >= from && order.price() <= from + more),
          "price");
    }

    private Question days(int from, int more) {
      List<Order> answer =
          IntStream.rangeClosed(from, from + more)
              .boxed()
              .flatMap(day -> ties.stream().filter(order -> order.day() == day))
              .toList();
      return new Question(
          "day " + from + "+" + more,
          more == 0
              ? table.by(Order.DAY).equalTo(from)
              : table.by(Order.DAY).between(from, from + more),
          answer,
          null);
    }

    private Question tags(int from, int more) {
      List<Order> answer =
          IntStream.rangeClosed(from, from + more)
              .boxed()
              .flatMap(tag -> ties.stream().filter(order -> order.tags().contains(tag)))
              .toList();
      return new Question(
          "tag " + from + "+" + more,
          more == 0
              ? table.by(Order.TAG).equalTo(from)
              : table.by(Order.TAG).between(from, from + more),
          answer,
          "tag");
    }

    private Question groups(
        HashIndex<Order, Integer> index, ToIntFunction<Order> column, int bound, int most) {
      BitSet keys = new BitSet();
      random.ints(random.nextBoolean() ? 1 : random.nextInt(most) + 1, 0, bound).forEach(keys::set);
      Predicate<Order> within = order -> keys.get(column.applyAsInt(order));
      String text = index.name() + " " + keys;
      return keys.cardinality() == 1
          ? new Question(
              text, table.by(index).equalTo(keys.nextSetBit(0)), where(ties, within), null)
          : new Question(
              text,
              table.by(index).anyOf(keys.stream().boxed().toList()),
              where(inserted, within),
              null);
    }
  }

  private static List<Order> where(List<Order> orders, Predicate<Order> test) {
    return orders.stream().filter(test).toList();
  }

  private BitSet ids() {
    BitSet ids = new BitSet();
    answer.forEach(order -> ids.set(order.id()));
    return ids;
  }

  private Question then(String step, View<Integer, Order> next, Stream<Order> rest) {
    return new Question(text + " " + step, next, rest.toList(), weighed);
  }

  Question and(Question other) {
    BitSet ids = other.ids();
    return new Question(
        text + " and (" + other.text + ")",
        view.and(other.view),
        where(answer, order -> ids.get(order.id())),
        weighed == null ? other.weighed : weighed);
  }

  Question except(Question other) {
    BitSet ids = other.ids();
    return then(
        "except (" + other.text + ")",
        view.except(other.view),
        answer.stream().filter(order -> !ids.get(order.id())));
  }

  Question filter(Predicate<Order> test) {
    return then("filter", view.filter(test), answer.stream().filter(test));
  }

  Question reversed() {
    List<Order> backwards = new ArrayList<>(answer);
    Collections.reverse(backwards);
    return then("reversed", view.reversed(), backwards.stream());
  }

  Question skip(int count) {
    return then("skip " + count, view.skip(count), answer.stream().skip(count));
  }

  Question limit(int count) {
    return then("limit " + count, view.limit(count), answer.stream().limit(count));
  }
}
