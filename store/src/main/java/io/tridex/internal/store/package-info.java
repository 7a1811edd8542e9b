/**
 * Tables of bytes: commits, snapshots, recovery, checkpoints and compaction. Not public API.
 *
 * <p>A write goes from {@code ByteStore} to {@code Writer}, which runs it as a {@code Transaction}
 * of {@code Op}s: each is added to the log, and then applied to a {@code State}. Recovery applies
 * the same ops.
 *
 * <p>Locks are taken in this order: the closer's, the compactor's, the write lock, the latch of
 * pinned readers, the latch of live readers.
 */
@NullMarked
package io.tridex.internal.store;

import org.jspecify.annotations.NullMarked;
