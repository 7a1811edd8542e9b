package io.tridex.internal.store;

/** The sizes and counters of one table; see {@code io.tridex.TableStats}. */
public record TableMeasures(
    String name,
    long records,
    long expiringRecords,
    long expiredRecords,
    long meanMillisToLive,
    long liveBytes) {}
