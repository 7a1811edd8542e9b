package io.tridex.internal.record;

import io.tridex.internal.log.ByteWriter;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;

/** Builds the list of a record's index keys, which is in order of index id and then of key. */
public final class IndexKeys {
  private static final int FIRST_BYTES = 64;
  private static final int LARGEST_KEPT = 4 << 10;

  private ByteWriter out = new ByteWriter(FIRST_BYTES);

  /** Adds the distinct, sorted keys of one index. Indexes must come in order of id. */
  public void add(IndexDef index, List<byte[]> keys) {
    for (byte[] key : keys) {
      append(index, key);
    }
    checkTotal(out.size());
  }

  /** Adds the only key of an index. */
  public void add(IndexDef index, byte[] key) {
    append(index, key);
    checkTotal(out.size());
  }

  /**
   * Adds a record's weight, after its keys in that index. It takes the fewest bytes, and 0 none.
   */
  public void addWeight(IndexDef index, long weight) {
    if (weight != 0) {
      out.varint(index.lastId());
      out.sized(BigInteger.valueOf(weight).toByteArray());
    }
  }

  /** Returns the bytes of the list so far. */
  public int size() {
    return out.size();
  }

  private void append(IndexDef index, byte[] key) {
    checkKey(index.name(), key);
    out.varint(index.id());
    out.sized(key);
  }

  public static void checkKey(String index, byte[] key) {
    if (key.length > Limits.INDEX_KEY) {
      Limits.check("A key of index '" + index + "'", key.length, Limits.INDEX_KEY);
    }
  }

  public static void checkTotal(long bytes) {
    Limits.check("The list of one record's index keys", bytes, Limits.INDEX_KEYS_OF_RECORD);
  }

  /** Returns the list, and starts another. */
  public byte[] take() {
    if (out.size() > LARGEST_KEPT) {
      byte[] list = out.toBytes();
      out = new ByteWriter(FIRST_BYTES);
      return list;
    }
    byte[] list = Arrays.copyOf(out.array(), out.size());
    out.resize(0);
    return list;
  }
}
