package io.tridex.bench.orders;

import static com.googlecode.cqengine.query.QueryFactory.and;
import static com.googlecode.cqengine.query.QueryFactory.applyThresholds;
import static com.googlecode.cqengine.query.QueryFactory.ascending;
import static com.googlecode.cqengine.query.QueryFactory.attribute;
import static com.googlecode.cqengine.query.QueryFactory.equal;
import static com.googlecode.cqengine.query.QueryFactory.orderBy;
import static com.googlecode.cqengine.query.QueryFactory.queryOptions;
import static com.googlecode.cqengine.query.QueryFactory.threshold;
import static com.googlecode.cqengine.query.option.EngineThresholds.INDEX_ORDERING_SELECTIVITY;

import com.googlecode.cqengine.ConcurrentIndexedCollection;
import com.googlecode.cqengine.IndexedCollection;
import com.googlecode.cqengine.attribute.SimpleAttribute;
import com.googlecode.cqengine.index.hash.HashIndex;
import com.googlecode.cqengine.index.navigable.NavigableIndex;
import com.googlecode.cqengine.query.option.OrderByOption;
import com.googlecode.cqengine.query.option.Thresholds;
import com.googlecode.cqengine.resultset.ResultSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;

/**
 * Orders as objects on the heap, so nothing is stored or decoded. Where all matches are wanted,
 * reading the smaller group and testing the status here is faster than CQEngine's own {@code and}.
 */
final class CqEngineQueries implements OrderQueries {
  private static final SimpleAttribute<Order, String> STATUS =
      attribute(Order.class, String.class, "status", Order::status);
  private static final SimpleAttribute<Order, String> CITY =
      attribute(Order.class, String.class, "city", Order::city);
  private static final SimpleAttribute<Order, Long> CUSTOMER =
      attribute(Order.class, Long.class, "customer", Order::customer);
  private static final SimpleAttribute<Order, Long> PRICE =
      attribute(Order.class, Long.class, "price", Order::price);

  private static final OrderByOption<Order> BY_PRICE = orderBy(ascending(PRICE));

  /**
   * At 1 CQEngine always walks the index of the order, and at its default of 0 it always sorts. Any
   * value between has it add up the sizes of all that index's groups in each call.
   */
  private static final Thresholds INDEX_ORDERING =
      applyThresholds(threshold(INDEX_ORDERING_SELECTIVITY, 1.0));

  private final IndexedCollection<Order> orders = new ConcurrentIndexedCollection<>();

  CqEngineQueries() {
    orders.addIndex(HashIndex.onAttribute(STATUS));
    orders.addIndex(HashIndex.onAttribute(CITY));
    orders.addIndex(HashIndex.onAttribute(CUSTOMER));
    orders.addIndex(NavigableIndex.onAttribute(PRICE));
  }

  @Override
  public void insert(List<Order> batch) {
    orders.addAll(batch);
  }

  @Override
  public List<Order> cheapest(String status, String city) {
    List<Order> page = new ArrayList<>(PAGE);
    try (ResultSet<Order> found =
        orders.retrieve(
            and(equal(CITY, city), equal(STATUS, status)),
            queryOptions(BY_PRICE, INDEX_ORDERING))) {
      for (Iterator<Order> next = found.iterator(); page.size() < PAGE && next.hasNext(); ) {
        page.add(next.next());
      }
    }
    return page;
  }

  @Override
  public long count(String status, String city) {
    long count = 0;
    try (ResultSet<Order> found = orders.retrieve(equal(CITY, city))) {
      for (Order order : found) {
        if (order.status().equals(status)) {
          count++;
        }
      }
    }
    return count;
  }

  /** Index ordering would walk all orders to find these few, so they are sorted. */
  @Override
  public List<Order> ofCustomer(String status, long customer) {
    List<Order> matches = new ArrayList<>();
    try (ResultSet<Order> found = orders.retrieve(equal(CUSTOMER, customer))) {
      for (Order order : found) {
        if (order.status().equals(status)) {
          matches.add(order);
        }
      }
    }
    matches.sort(Comparator.comparingLong(Order::price));
    return matches;
  }

  @Override
  public void close() {}
}
