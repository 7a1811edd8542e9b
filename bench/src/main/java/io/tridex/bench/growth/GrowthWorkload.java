package io.tridex.bench.growth;

import java.util.Locale;

/** What one JVM measures on a newly loaded table. */
enum GrowthWorkload {
  SUM("sum"),
  MOVE("move"),
  ANCHOR("move after one anchor"),
  ZIGZAG("move beside the last moved");

  final String title;

  GrowthWorkload(String title) {
    this.title = title;
  }

  String firstTenth() {
    return title + ", first tenth";
  }

  String lastTenth() {
    return title + ", last tenth";
  }

  /** Returns the name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
