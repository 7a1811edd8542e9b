package io.tridex.bench.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.bench.stores.StoreKind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OrderTableTest {
  private static final int ORDERS = 1_200;

  @TempDir Path directory;

  private final List<Order> model =
      new ArrayList<>(LongStream.range(0, ORDERS).mapToObj(id -> Order.of(id, ORDERS)).toList());

  @Test
  void ordersHaveSixStatusesAndEightCities() {
    assertThat(model.stream().map(Order::status).distinct()).hasSize(6);
    assertThat(model.stream().map(Order::city).distinct()).hasSize(8);
  }

  @ParameterizedTest
  @EnumSource(names = {"TRIDEX", "SQLITE"})
  void keepsAllFourIndexesThroughUpdatesAndReopening(StoreKind store) throws Exception {
    SplittableRandom random = new SplittableRandom(7);
    try (OrderTable table = OrderTable.open(store, directory)) {
      table.load(ORDERS);
      for (int i = 0; i < 200; i++) {
        int id = random.nextInt(ORDERS);
        Order changed = model.get(id).with(Order.STATUSES.get(i % 6), random.nextLong(50));
        table.update(id, changed.status(), changed.price());
        model.set(id, changed);
      }
    }
    try (OrderTable table = OrderTable.open(store, directory)) {
      for (Order order : model) {
        assertThat(table.get(order.id())).isEqualTo(order);
      }
      assertThat(table.get(ORDERS)).isNull();
      for (long customer : List.of(0L, 31L, Order.customers(ORDERS) - 1)) {
        assertThat(table.ofCustomer(customer))
            .hasSize(20)
            .isEqualTo(model.stream().filter(order -> order.customer() == customer).toList());
      }
      for (String status : Order.STATUSES) {
        assertThat(table.withStatus(status))
            .isEqualTo(model.stream().filter(order -> order.status().equals(status)).toList());
      }
      assertThat(table.byPrice())
          .isEqualTo(model.stream().sorted(Comparator.comparingLong(Order::price)).toList());
      Order twin = new Order(ORDERS, model.get(5).reference(), 0, "new", "Lima", 1, 1);
      assertThatThrownBy(() -> table.insert(List.of(twin))).hasMessageContaining("reference");
    }
  }
}
