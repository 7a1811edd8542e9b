/**
 * Sockets and threads.
 *
 * <p>An event loop never waits for the store: it runs short reads itself, hands writes to the one
 * committer thread, and hands long reads to workers. The session of a connection belongs to one of
 * these threads at a time, so replies keep their order and need no locks.
 */
@NullMarked
package io.tridex.server.internal.net;

import org.jspecify.annotations.NullMarked;
