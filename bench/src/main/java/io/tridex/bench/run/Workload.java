package io.tridex.bench.run;

import io.tridex.bench.stores.Access;
import io.tridex.bench.stores.StoreKind;
import java.util.EnumSet;
import java.util.Locale;

/** What is measured on the usual records. */
public enum Workload {
  LOAD("load", "load", Access.SERIAL, 1),
  GET("get", "get", Access.SERIAL, 1),
  GET_ZIPFIAN("get, Zipfian", "getZipfian", Access.SERIAL, 1),
  GET_2("get, 2 threads", "get", Access.PARALLEL_READS, 2),
  RANGE("range", "range", Access.SERIAL, 1),
  UPDATE("update", "update", Access.SERIAL, 1),
  QUEUE("queue", "queue", Access.SERIAL, 1),
  SYNCED("synced", "update", Access.SYNCED, 1),
  SYNCED_16("synced, 16 threads", "update", Access.SYNCED, 16),
  RANK("rank", "rank", Access.SERIAL, 1),
  NTH("nth", "nth", Access.SERIAL, 1),
  COUNT("count", "count", Access.SERIAL, 1),
  UPDATE_LATENCY("update", "update", Access.SERIAL, 1),
  GET_LATENCY("get beside a writer", "getBesideWriter", Access.PARALLEL_READS, 2),
  FIRST_READ("JVM start to first read", "", Access.SERIAL, 1);

  private final String title;
  final String benchmark;
  final Access access;
  final int threads;

  Workload(String title, String benchmark, Access access, int threads) {
    this.title = title;
    this.benchmark = benchmark;
    this.access = access;
    this.threads = threads;
  }

  /** Returns the name in reports. */
  public String title() {
    return title;
  }

  /** Returns how the store is used. */
  public Access access() {
    return access;
  }

  /** Returns whether the store gets a figure for this workload. */
  public boolean runsOn(StoreKind store) {
    if (store == StoreKind.CQENGINE) {
      return false;
    }
    if (store == StoreKind.CHRONICLE_MAP) {
      return this == GET;
    }
    if (store == StoreKind.MACHINE) {
      return EnumSet.of(LOAD, GET, RANGE, UPDATE, SYNCED, FIRST_READ).contains(this);
    }
    if (store == StoreKind.TRIDEX_JSON) {
      return EnumSet.of(LOAD, GET, GET_ZIPFIAN, RANGE, UPDATE, FIRST_READ).contains(this);
    }
    return switch (this) {
      case RANK, NTH, COUNT -> store.ranks();
      case UPDATE_LATENCY, GET_LATENCY -> store == StoreKind.TRIDEX || store == StoreKind.ROCKSDB;
      default -> true;
    };
  }

  boolean samplesLatency() {
    return this == UPDATE_LATENCY || this == GET_LATENCY;
  }

  /** Returns whether it writes fast enough to keep checkpoints and compaction busy. */
  boolean churns() {
    return this == UPDATE || this == QUEUE || samplesLatency();
  }

  /** Returns whether it changes a loaded store. */
  public boolean writes() {
    return churns() || access == Access.SYNCED;
  }

  /** Returns the name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
