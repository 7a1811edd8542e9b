package io.tridex.bench.orders;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.bench.stores.StoreKind;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A store that skipped work, or answered wrongly, would win the benchmark unfairly. */
class OrderQueriesTest {
  /** Enough for each pair of status and city to have more than a page. */
  private static final int ORDERS = 4_000;

  @TempDir Path directory;

  private final List<Order> byPrice =
      LongStream.range(0, ORDERS)
          .mapToObj(id -> Order.of(id, ORDERS))
          .sorted(Comparator.comparingLong(Order::price))
          .toList();

  @ParameterizedTest
  @EnumSource(names = {"TRIDEX", "SQLITE", "CQENGINE"})
  void givesTheModelsAnswers(StoreKind kind) throws Exception {
    try (OrderQueries store = OrderQueries.loaded(kind, directory, ORDERS)) {
      for (String status : Order.STATUSES) {
        for (String city : Order.CITIES) {
          List<Order> all = matching(status, order -> order.city().equals(city));
          assertThat(store.count(status, city)).isEqualTo(all.size()).isGreaterThan(20);
          assertFirst(20, all, store.cheapest(status, city));
        }
        for (long customer : LongStream.range(0, Order.customers(ORDERS)).toArray()) {
          List<Order> all = matching(status, order -> order.customer() == customer);
          assertFirst(all.size(), all, store.ofCustomer(status, customer));
        }
      }
    }
  }

  private List<Order> matching(String status, Predicate<Order> test) {
    return byPrice.stream().filter(order -> order.status().equals(status)).filter(test).toList();
  }

  /** Of orders with one price, any may come first. */
  private static void assertFirst(int count, List<Order> all, List<Order> answer) {
    assertThat(answer).doesNotHaveDuplicates().isSubsetOf(all);
    assertThat(answer.stream().map(Order::price).toList())
        .isEqualTo(all.stream().limit(count).map(Order::price).toList());
  }
}
