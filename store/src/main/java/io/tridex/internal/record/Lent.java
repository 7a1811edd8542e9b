package io.tridex.internal.record;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.Arrays;

/**
 * A checked record in an array that is lent to the calling thread, and read with no {@link Row}. It
 * is how a {@code get} allocates nothing but its result. The array is plain, since an object of
 * ours in a thread's local would keep our class loader alive.
 *
 * <pre>
 * | entry | ... | address:8 | held:1 |
 * </pre>
 */
public final class Lent {
  /** A record of up to this size is read with no allocation. */
  public static final int BYTES = 2048;

  private static final int TRAILER = Long.BYTES + 1;
  private static final ThreadLocal<byte[]> OWN = ThreadLocal.withInitial(() -> array(BYTES));

  private Lent() {}

  static byte[] array(int entryBytes) {
    return new byte[entryBytes + TRAILER];
  }

  /** Returns the calling thread's array, or a new one while that is {@link #hold held}. */
  public static byte[] array() {
    byte[] own = OWN.get();
    return own[own.length - 1] == 0 ? own : array(BYTES);
  }

  /**
   * Keeps the calling thread's array from being lent again, while code of the user's runs that may
   * read the store. Returns false, and does nothing, for any other array.
   */
  public static boolean hold(byte[] entry) {
    boolean own = entry.length == BYTES + TRAILER && entry == OWN.get();
    if (own) {
      entry[entry.length - 1] = 1;
    }
    return own;
  }

  /** If a full heap has this skipped, the thread only allocates more from then on. */
  public static void release(byte[] held) {
    held[held.length - 1] = 0;
  }

  static void setAddress(byte[] lent, long address) {
    ByteWriter.putInt64(lent, lent.length - TRAILER, address);
  }

  public static long address(byte[] lent) {
    return ByteReader.int64At(lent, lent.length - TRAILER);
  }

  public static int table(byte[] lent) {
    return EntryFields.number(lent, EntryFields.start(lent, 1));
  }

  /** See {@link Row#expiry}. */
  public static long expiry(byte[] lent) {
    return (lent[0] & Row.EXPIRES) == 0
        ? Row.NEVER
        : new ByteReader(lent, EntryFields.skip(lent, 1, 3)).signed();
  }

  public static boolean hasKey(byte[] lent, byte[] key) {
    int at = keyField(lent);
    return Arrays.equals(
        lent, EntryFields.start(lent, at), EntryFields.end(lent, at), key, 0, key.length);
  }

  /** Returns where the value's field begins, which is its length. */
  public static int valueField(byte[] lent) {
    int at = EntryFields.end(lent, keyField(lent));
    return (lent[0] & Row.SPELLED) == 0 ? at : EntryFields.end(lent, at);
  }

  private static int keyField(byte[] lent) {
    return EntryFields.skip(lent, 1, (lent[0] & Row.EXPIRES) == 0 ? 3 : 4);
  }
}
