package io.tridex;

import io.tridex.error.TridexException;
import org.jspecify.annotations.Nullable;

/**
 * A listener's tie to a table. The listener gets every change, or {@link #failure} says that the
 * subscription has ended. It never sees a gap: it gets the changes up to the failure and none
 * after.
 *
 * <p>Its queue is bounded. Past 4 MiB of undelivered changes, writers of this table wait up to a
 * second after each commit for it to catch up; other writers and other listeners never do. The same
 * goes for the clients of a server. The subscription fails past 32 MiB, if it delivers nothing
 * during such a wait, or if a single commit brings it more than 32 MiB in several changes. It also
 * fails if the heap is too full to queue a commit, and if {@link Store#close} has to drop changes
 * that it has not taken.
 */
public interface Subscription extends AutoCloseable {
  /** Returns why the subscription ended by itself, or null if it has not. */
  @Nullable TridexException failure();

  /** Stops delivery and drops what is queued. Does not wait for a listener call in progress. */
  @Override
  void close();
}
