/**
 * An embedded key-value store whose tables keep hash, sorted and insertion-order indexes in step.
 * Start at {@link io.tridex.Store}.
 *
 * <p><b>Threads.</b> Stores, tables, views and snapshots may be shared freely; an iterator belongs
 * to one thread at a time. Writes run one at a time. Readers see whole commits only and do not wait
 * for an open transaction. A transaction belongs to the thread that began it, so it must not wait
 * for another thread's write: after five seconds such a wait is logged, and {@link
 * io.tridex.Options#writeTimeout(java.time.Duration)} can end it. Only {@link
 * io.tridex.View#takeFirst} and {@link io.tridex.View#awaitFirst} are interruptible; any other call
 * keeps the flag and completes.
 *
 * <p><b>Failures.</b> A write that throws has changed nothing, with two exceptions. After a {@link
 * io.tridex.error.StorageException} the commit is, once the store is reopened, either wholly there
 * or wholly absent. After an {@code OutOfMemoryError} it is one or the other at once, and a
 * transaction in which one is caught cannot commit. Null arguments get a {@code
 * NullPointerException}, calls on a closed store or snapshot an {@code IllegalStateException}, and
 * writes to a read-only store or a snapshot an {@code UnsupportedOperationException}.
 *
 * <p><b>Costs</b> are given for a table of n records. "One write" is O(1) plus O(log n) for each
 * index key that changes, and one commit unless a transaction is open.
 *
 * <p>Of the interfaces here only {@link io.tridex.Codec} is meant to be implemented; the others may
 * gain methods.
 */
@NullMarked
package io.tridex;

import org.jspecify.annotations.NullMarked;
