package io.tridex.bench.stores;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The data set. All of a record follows from its number by a few multiplications, so no table of
 * keys competes with the store for the processor's caches. A value is its score, then its payload.
 */
public final class Records {
  public static final int KEY_BYTES = 16;
  public static final int PAYLOAD_BYTES = 100;
  public static final int VALUE_BYTES = Long.BYTES + PAYLOAD_BYTES;
  public static final int RECORD_BYTES = KEY_BYTES + VALUE_BYTES;

  /** Scores start below this, which leaves the queue room to move them upwards. */
  public static final long SCORE_BOUND = 1L << 52;

  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private Records() {}

  /** Returns a record's key. Distinct numbers differ already in the first eight bytes. */
  public static byte[] key(long number) {
    byte[] key = new byte[KEY_BYTES];
    putLong(key, 0, word(number, 0));
    putLong(key, Long.BYTES, word(number, 1));
    return key;
  }

  /** Returns the score that a record is loaded with. */
  public static long score(long number) {
    return word(number, 2) & (SCORE_BOUND - 1);
  }

  /** Returns the first eight bytes of a record's payload. */
  public static long tag(long number) {
    return word(number, 3);
  }

  /** Returns a record's value with the given score. */
  public static byte[] value(long number, long score) {
    return fill(new byte[VALUE_BYTES], number, score);
  }

  /** Returns the score of a value. */
  public static long scoreOf(byte[] value) {
    return getLong(value, 0);
  }

  /** Returns the {@link #tag} of a value. */
  public static long tagOf(byte[] value) {
    return getLong(value, Long.BYTES);
  }

  /** Changes the score of a value in place, and returns the value. */
  public static byte[] rescore(byte[] value, long score) {
    putLong(value, 0, score);
    return value;
  }

  static byte[] fill(byte[] target, long number, long score) {
    int index = 3;
    for (int at = Long.BYTES; at < VALUE_BYTES; at += Long.BYTES) {
      putLong(target, Math.min(at, VALUE_BYTES - Long.BYTES), word(number, index++));
    }
    return rescore(target, score);
  }

  static long getLong(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  static void putLong(byte[] bytes, int at, long value) {
    LONGS.set(bytes, at, value);
  }

  /** The SplitMix64 sequence, sixteen words to a record. It is a bijection. */
  public static long word(long number, int index) {
    long bits = (number * 16 + index + 1) * GOLDEN_RATIO;
    bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    return bits ^ (bits >>> 31);
  }
}
