package io.tridex.internal.leaf;

import java.math.BigInteger;
import java.nio.ByteBuffer;

/**
 * A running total of 128 bits, which no number of longs that a store can hold overflows. One thread
 * uses it.
 */
public final class Sum {
  private long high;
  private long low;

  public long high() {
    return high;
  }

  public long low() {
    return low;
  }

  public void add(long value) {
    add(value >> 63, value);
  }

  public void add(long otherHigh, long otherLow) {
    low += otherLow;
    high += otherHigh + (Long.compareUnsigned(low, otherLow) < 0 ? 1 : 0);
  }

  public void add(Sum other) {
    add(other.high, other.low);
  }

  /** Unlike adding the negative, this is right for {@link Long#MIN_VALUE} too. */
  public void subtract(long value) {
    subtract(value >> 63, value);
  }

  public void subtract(long otherHigh, long otherLow) {
    high -= otherHigh + (Long.compareUnsigned(low, otherLow) < 0 ? 1 : 0);
    low -= otherLow;
  }

  public void subtract(Sum other) {
    subtract(other.high, other.low);
  }

  public boolean isZero() {
    return (high | low) == 0;
  }

  /** Returns the total, or throws {@code ArithmeticException} if it does not fit a long. */
  public long toLong() {
    if (high != low >> 63) {
      byte[] bits = ByteBuffer.allocate(2 * Long.BYTES).putLong(high).putLong(low).array();
      throw new ArithmeticException(
          "The sum is " + new BigInteger(bits) + ", which does not fit a long");
    }
    return low;
  }
}
