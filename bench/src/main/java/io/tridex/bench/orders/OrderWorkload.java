package io.tridex.bench.orders;

import java.util.Locale;

/** What is measured on the orders, in the order in which it runs. */
enum OrderWorkload {
  LOAD("load"),
  GET("get"),
  GROUP("group of " + Order.PER_CUSTOMER),
  UPDATE("update");

  final String title;

  OrderWorkload(String title) {
    this.title = title;
  }

  /** Returns the name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
