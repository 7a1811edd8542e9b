package io.tridex.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.KeptDisk;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The way that is chosen for typical questions, and the values that are decoded on it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PlannerTest {
  private final Order.CountingCodec codec = new Order.CountingCodec();
  private final Store store = new KeptDisk().open(Options.defaults(), Tuning.DEFAULT);
  private final Table<Integer, Order> table = Order.table(store, codec);

  private final View<Integer, Order> byPrice = table.by(Order.PRICE);
  private final View<Integer, Order> open = table.by(Order.STATUS).equalTo(0);
  private final View<Integer, Order> cheap = table.by(Order.STATUS).equalTo(Order.CHEAP);
  private final View<Integer, Order> city = table.by(Order.CITY).equalTo(3);
  private final View<Integer, Order> customer = table.by(Order.CUSTOMER).equalTo(7);

  PlannerTest() {
    RandomGenerator random = new SplittableRandom(1);
    List<Order> orders = IntStream.range(0, 20_000).mapToObj(id -> Order.any(id, random)).toList();
    store.bulkLoad(() -> orders.forEach(order -> table.put(order.id(), order)));
  }

  @AfterAll
  void close() {
    store.close();
  }

  @Test
  void theSmallestSideLeadsWhereverItStands() {
    String lead = "start from index 'customer' (%d entries)".formatted(customer.count());
    for (View<Integer, Order> view :
        List.of(
            byPrice.and(customer).and(open).and(city),
            byPrice.and(open).and(city).and(customer),
            byPrice.and(open.and(customer.and(city))))) {
      assertThat(view.explain())
          .startsWith(lead)
          .contains("'status'", "'city'")
          .endsWith("sort into index 'price'");
    }
  }

  @Test
  void aLimitChangesASortToAWalk() {
    View<Integer, Order> view = byPrice.and(table.by(Order.CUSTOMER).anyOf(List.of(1, 2, 3, 4)));

    assertThat(view.explain()).startsWith("start from index 'customer'");
    assertThat(view.limit(1).explain()).startsWith("walk index 'price'").endsWith("stop after 1");
  }

  @Test
  void aLimitLeavesAVerySmallSideInTheLead() {
    assertThat(byPrice.and(customer).limit(20).explain()).startsWith("start from index 'customer'");
  }

  @Test
  void aRecordThatASmallLeadBringsTwiceComesOnce() {
    View<Integer, Order> view = byPrice.and(byPrice.limit(6).or(byPrice.skip(3).limit(6)));

    assertThat(view.explain()).startsWith("start from index 'price' (12 entries)");
    assertThat(view.keys()).isEqualTo(byPrice.limit(9).keys());
  }

  @Test
  void aWalkThatFindsNothingGivesWayToASort() {
    SortedIndex<Long, Long> number = Index.sorted("number", KeyType.LONG, value -> value);
    HashIndex<Long, Boolean> late = Index.hashed("late", KeyType.BOOLEAN, value -> value >= 59_900);
    KeptDisk disk = new KeptDisk();
    try (Store filled = disk.open(Options.defaults(), Tuning.DEFAULT)) {
      Table<Long, Long> numbers = filled.table("t", KeyType.LONG, Codec.LONG, number, late);
      filled.bulkLoad(() -> LongStream.range(0, 60_000).forEach(key -> numbers.put(key, key)));
    }
    try (Store reopened = disk.open(Options.defaults(), Tuning.DEFAULT)) {
      Table<Long, Long> numbers = reopened.table("t", KeyType.LONG, Codec.LONG, number, late);
      View<Long, Long> view = numbers.by(number).and(numbers.by(late).equalTo(true)).limit(1);
      assertThat(view.explain()).startsWith("walk");
      long loads = reopened.stats().pageLoads();

      assertThat(view.keys()).containsExactly(59_900L);
      assertThat(reopened.stats().pageLoads() - loads).as("of 118 leaves").isLessThan(50);
    }
  }

  @Test
  void groupsAreMergedAndNotSorted() {
    View<Integer, Order> customers = table.by(Order.CUSTOMER).anyOf(List.of(1, 2, 3));

    assertThat(open.and(city).explain())
        .startsWith("merge from index 'city'")
        .contains("merge with index 'status'")
        .doesNotContain("sort");
    assertThat(customers.explain())
        .startsWith("merge from index 'customer'")
        .doesNotContain("sort");
    assertThat(customer.or(cheap).explain()).startsWith("merge from").doesNotContain("sort");
  }

  /** Walks, sorts and merges, with each kind of probe. */
  private List<View<Integer, Order>> views() {
    return List.of(
        byPrice.and(open).and(city),
        byPrice.reversed().and(cheap),
        byPrice.except(table.by(Order.TAG).atLeast(2)).and(table.by(Order.DAY).lessThan(2)),
        open.and(city).and(byPrice),
        table.by(Order.TAG).and(table.by(Order.CUSTOMER).anyOf(List.of(1, 2, 3, 4, 5, 6))),
        customer.or(cheap).and(byPrice.limit(15_000)).skip(3));
  }

  @Test
  void onlyTheValuesThatAreReturnedAreDecoded() {
    for (View<Integer, Order> view : views()) {
      List<Integer> keys = view.keys();
      int key = keys.get(30);
      String cursor = view.cursorAfter(key);

      assertDecodes(
          0,
          view,
          () ->
              List.of(
                  view.count(), view.sum(), view.keys(), view.rankOf(key), view.cursorAfter(key)));
      assertDecodes(3, view, () -> List.of(view.first(), view.last(), view.nth(30)));
      assertDecodes(5, view, () -> view.page(cursor, 5));
      assertDecodes(5, view, () -> view.pageBefore(null, 5));
      assertDecodes(5, view, () -> view.stream().limit(5).toList());
      assertDecodes(7, view, () -> view.skip(10).limit(7).values());
      assertDecodes(keys.size(), view, view::values);
    }
  }

  private void assertDecodes(int values, View<Integer, Order> view, Supplier<Object> reading) {
    codec.decoded.set(0);
    assertThat(reading.get()).isNotNull();
    assertThat(codec.decoded).as(view.explain()).hasValue(values);
  }

  @Test
  void aFilterDecodesNothingPastTheLastEntryThatIsNeeded() {
    Predicate<Order> even = order -> order.id() % 2 == 0;
    for (View<Integer, Order> view : views()) {
      List<Order> all = view.values();
      int needed =
          1 + IntStream.range(0, all.size()).filter(i -> even.test(all.get(i))).toArray()[4];

      assertDecodes(needed, view, () -> view.filter(even).limit(5).keys());
      assertDecodes(all.size(), view, () -> view.filter(even).count());
    }
  }

  @Test
  void indexesRuleOutWhatTheyCanBeforeAFilterWhereverItStands() {
    View<Integer, Order> view = byPrice.filter(order -> true).and(customer);

    assertDecodes((int) customer.count(), customer, view::count);
  }

  @Test
  void aFilterSeesOnlyRecordsOfItsView() {
    List<Order> shown = new ArrayList<>();
    View<Integer, Order> filtered = city.filter(order -> order.price() % 2 == 0).filter(shown::add);
    for (View<Integer, Order> view :
        List.of(
            open.and(filtered),
            byPrice.except(filtered),
            cheap.or(filtered),
            open.except(cheap.or(filtered.reversed())))) {
      shown.clear();

      assertThat(view.keys()).hasSize((int) view.count());
      assertThat(shown).isNotEmpty().allMatch(order -> order.city() == 3 && order.price() % 2 == 0);
    }
  }
}
