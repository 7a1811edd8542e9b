package io.tridex.server.internal.session;

import io.tridex.server.internal.resp.RequestParser;
import java.time.Duration;

/**
 * How much of the server its clients may hold.
 *
 * @param clients the most connections
 * @param bytesEach the most for one request, one MULTI, or the replies of one EXEC
 * @param bytesInAll the most input, queued commands and output of all clients together
 * @param stall how long a client may take no output once the server has stopped for it
 */
public record ClientLimits(int clients, long bytesEach, long bytesInAll, Duration stall) {
  /** Returns limits that leave a heap room for the store's cache and its copies of a value. */
  public static ClientLimits forHeap(long heapBytes) {
    return new ClientLimits(
        10_000, Math.min(512 << 20, heapBytes / 16), heapBytes / 4, Duration.ofMinutes(5));
  }

  /** Returns the length of the longest value that a client can send or build. */
  public long maxValueBytes() {
    return Math.min(bytesEach, RequestParser.MAX_ARGUMENT_BYTES);
  }
}
