package io.tridex.plan;

import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;

/**
 * A record whose columns mislead a planner. Most have status 0, {@link #DEAR} goes with the highest
 * prices and {@link #CHEAP} with the lowest, city 0 has all the first, and the day goes with
 * insertion order.
 */
record Order(int id, int status, int city, int customer, int price, int day) {
  static final int STATUSES = 6;
  static final int CHEAP = 4;
  static final int DEAR = 5;
  static final int CITIES = 8;
  static final int CUSTOMERS = 1500;
  static final int PRICES = 10_000;
  static final int TAGS = 7;

  static final HashIndex<Order, Integer> STATUS =
      Index.hashed("status", KeyType.INT, Order::status);
  static final HashIndex<Order, Integer> CITY = Index.hashed("city", KeyType.INT, Order::city);
  static final HashIndex<Order, Integer> CUSTOMER =
      Index.hashed("customer", KeyType.INT, Order::customer);
  static final SortedIndex<Order, Integer> PRICE =
      Index.sorted("price", KeyType.INT, Order::price).summing(Order::price);
  static final SortedIndex<Order, Integer> DAY = Index.sorted("day", KeyType.INT, Order::day);
  static final SortedIndex<Order, Integer> TAG =
      Index.sortedEach("tag", KeyType.INT, Order::tags).summing(Order::price);

  /** It is not cacheable, so each value that is read is counted. */
  static final class CountingCodec implements Codec<Order> {
    final AtomicInteger decoded = new AtomicInteger();

    @Override
    public String name() {
      return "order";
    }

    @Override
    public byte[] encode(Order order) {
      ByteBuffer bytes = ByteBuffer.allocate(6 * Integer.BYTES);
      bytes
          .asIntBuffer()
          .put(
              new int[] {
                order.id, order.status, order.city, order.customer, order.price, order.day
              });
      return bytes.array();
    }

    @Override
    public Order decode(byte[] bytes) {
      decoded.incrementAndGet();
      ByteBuffer in = ByteBuffer.wrap(bytes);
      return new Order(
          in.getInt(), in.getInt(), in.getInt(), in.getInt(), in.getInt(), in.getInt());
    }

    @Override
    public boolean cacheable() {
      return false;
    }
  }

  static Table<Integer, Order> table(Store store, CountingCodec codec) {
    return store.table("orders", KeyType.INT, codec, STATUS, CITY, CUSTOMER, PRICE, DAY, TAG);
  }

  static Order any(int id, RandomGenerator random) {
    int price = random.nextInt(PRICES);
    int common = Math.max(0, random.nextInt(-6, CHEAP));
    int city = id < 5000 ? 0 : random.nextInt(CITIES);
    int status = price < PRICES / 100 ? CHEAP : price >= PRICES - PRICES / 30 ? DEAR : common;
    return new Order(id, status, city, random.nextInt(CUSTOMERS), price, id / 2000);
  }

  /** Returns up to two distinct tags. */
  List<Integer> tags() {
    return List.of(customer % TAGS, (customer + 1 + city % 3) % TAGS).subList(0, price % 3);
  }
}
