package io.tridex.internal.record;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stored definition of an index.
 *
 * @param id never used again for another table or index, so keys left in old records do no harm
 * @param fields the JSON fields it is over, if it is not defined by code
 * @param summed the JSON field whose values it sums, {@link #BY_CODE}, or null if it keeps no sums
 */
public record IndexDef(
    int id,
    String name,
    String keyType,
    boolean hashed,
    boolean unique,
    List<String> fields,
    int version,
    @Nullable String summed) {
  /** Stands for weights that the application's function gives. No field has this name. */
  public static final String BY_CODE = "";

  private static final int HASHED = 1;
  private static final int UNIQUE = 2;
  private static final int SUMMING = 4;

  public boolean isSumming() {
    return summed != null;
  }

  /**
   * Returns the last id that it takes. A summing index has a second, under which weights are
   * logged.
   */
  public int lastId() {
    return isSumming() ? id + 1 : id;
  }

  /** Returns a key as a record has it, given its form in the index, where a hash may come first. */
  public byte[] withoutHash(byte[] treeKey) {
    return hashed ? Arrays.copyOfRange(treeKey, Long.BYTES, treeKey.length) : treeKey;
  }

  void write(ByteWriter out) {
    out.varint(id);
    out.string(name);
    out.string(keyType);
    out.int8((hashed ? HASHED : 0) | (unique ? UNIQUE : 0) | (isSumming() ? SUMMING : 0));
    out.signed(version);
    out.varint(fields.size());
    fields.forEach(out::string);
    if (summed != null) {
      out.string(summed);
    }
  }

  static IndexDef read(ByteReader in) {
    int id = in.count();
    String name = in.string();
    String keyType = in.string();
    int flags = in.int8();
    ByteReader.expect((flags & (HASHED | SUMMING)) != (HASHED | SUMMING));
    int version = (int) in.signed();
    List<String> fields = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      fields.add(in.string());
    }
    return new IndexDef(
        id,
        name,
        keyType,
        (flags & HASHED) != 0,
        (flags & UNIQUE) != 0,
        List.copyOf(fields),
        version,
        (flags & SUMMING) == 0 ? null : in.string());
  }

  public IndexDef withId(int newId) {
    return new IndexDef(newId, name, keyType, hashed, unique, fields, version, summed);
  }
}
