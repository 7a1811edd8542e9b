package io.tridex.internal.store;

import java.util.List;

/** Sizes and counters; see {@code io.tridex.Stats}. */
public record Measures(
    long records,
    long commit,
    long liveBytes,
    long logBytes,
    long indexBytes,
    long pageHeapBytes,
    long pageLoads,
    long forces,
    long checkpoints,
    long expiredRecords,
    List<TableMeasures> tables) {}
