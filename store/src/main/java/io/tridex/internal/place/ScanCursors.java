package io.tridex.internal.place;

import com.dynatrace.hash4j.hashing.Hashing;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The numbers that stand for places in one table's scans. A place does not fit a long. So the
 * number names the record that is there, with a hash of the place, and the latest are remembered in
 * case the record leaves. Any thread may call it.
 *
 * <pre>
 * | 0:1 | 1:1 | position:40 | hash:22 |
 * </pre>
 */
public final class ScanCursors {
  /** The number of a position, with its bias, stays far below this. */
  private static final long MARK = 1L << 62;

  private static final int HASH_BITS = 22;
  private static final int REMEMBERED = 1024;

  /** The oldest first. Guarded by this. */
  private @Nullable Map<Long, Place> recent;

  public static boolean namesPlace(long cursor) {
    return cursor >= MARK;
  }

  /** Returns the cursor that goes on at a record's place. */
  public synchronized long at(long position, Place place) {
    Map<Long, Place> known = recent == null ? new LinkedHashMap<>() : recent;
    recent = known;
    long cursor = number(position, place);
    known.remove(cursor);
    known.put(cursor, place);
    if (known.size() > REMEMBERED) {
      known.remove(known.keySet().iterator().next());
    }
    return cursor;
  }

  /** Returns the place of a cursor, given those of the records, or null if it is not known. */
  public @Nullable Place placeOf(long cursor, LongFunction<@Nullable Place> places) {
    if (!namesPlace(cursor)) {
      return null;
    }
    synchronized (this) {
      Place remembered = recent == null ? null : recent.get(cursor);
      if (remembered != null) {
        return remembered;
      }
    }
    long position = cursor << 2 >> (2 + HASH_BITS);
    Place present = places.apply(position);
    return present != null && number(position, present) == cursor ? present : null;
  }

  private static long number(long position, Place place) {
    long hash = Hashing.komihash5_0().hashBytesToLong(place.key());
    return MARK | ((position << HASH_BITS) & (MARK - 1)) | hash >>> (Long.SIZE - HASH_BITS);
  }
}
