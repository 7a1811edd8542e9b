package io.tridex.bench.run;

/** What a figure of a workload says. */
public enum Metric {
  OPERATIONS_PER_SECOND,
  /** Of the first load in a JVM, which includes compiling the code. */
  COLD_OPERATIONS_PER_SECOND,
  /** By all threads, with the keys and values that the benchmark makes. */
  ALLOCATED_BYTES,
  /** By the calling thread inside the store's method. */
  CALLER_BYTES,
  /** In use after a full collection, as the mean of several. */
  HELD_MEGABYTES,
  MOST_HELD_MEGABYTES,
  P99_MICROS,
  P999_MICROS,
  DISK_MEGABYTES,
  MILLIS
}
