package io.tridex.bench.stores;

/** What a peer may cache by itself. The operating system's page cache is free to all. */
public enum CacheSize {
  /** Room for all of the data. */
  ROOMY(1024),
  /** What Tridex takes by default of a heap of 256 MiB. */
  SMALL(64);

  final int megabytes;

  CacheSize(int megabytes) {
    this.megabytes = megabytes;
  }

  long bytes() {
    return (long) megabytes << 20;
  }
}
