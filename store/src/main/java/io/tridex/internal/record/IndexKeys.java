package io.tridex.internal.record;

import io.tridex.internal.log.ByteWriter;
import java.util.List;

/** Builds the list of a record's index keys, which is in order of index id and then of key. */
public final class IndexKeys {
  private final ByteWriter out = new ByteWriter(10);

  /** Adds the distinct, sorted keys of one index. Indexes must come in order of id. */
  public void add(IndexDef index, List<byte[]> keys) {
    for (byte[] key : keys) {
      checkKey(index.name(), key);
      out.varint(index.id());
      out.sized(key);
    }
    checkTotal(out.size());
  }

  public static void checkKey(String index, byte[] key) {
    if (key.length > Limits.INDEX_KEY) {
      Limits.check("A key of index '" + index + "'", key.length, Limits.INDEX_KEY);
    }
  }

  public static void checkTotal(long bytes) {
    Limits.check("The list of one record's index keys", bytes, Limits.INDEX_KEYS_OF_RECORD);
  }

  public byte[] toBytes() {
    return out.toBytes();
  }
}
