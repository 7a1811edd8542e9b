package io.tridex.internal.engine;

import java.time.InstantSource;

/**
 * How an engine is opened.
 *
 * @param sync whether a commit waits for its force
 * @param cacheBytes the heap for index pages and decoded values
 * @param writeTimeoutNanos how long a call may wait for the write lock
 */
public record Settings(
    boolean sync,
    boolean readOnly,
    long cacheBytes,
    long writeTimeoutNanos,
    InstantSource clock,
    Tuning tuning) {}
