package io.tridex.internal.record;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * The stored definition of an index.
 *
 * @param id never used again for another table or index, so keys left in old records do no harm
 * @param fields the JSON fields it is over, if it is not defined by code
 */
public record IndexDef(
    int id,
    String name,
    String keyType,
    boolean hashed,
    boolean unique,
    List<String> fields,
    int version) {

  void write(ByteWriter out) {
    out.varint(id);
    out.string(name);
    out.string(keyType);
    out.int8((hashed ? 1 : 0) | (unique ? 2 : 0));
    out.signed(version);
    out.varint(fields.size());
    fields.forEach(out::string);
  }

  static IndexDef read(ByteReader in) {
    int id = in.count();
    String name = in.string();
    String keyType = in.string();
    int flags = in.int8();
    int version = (int) in.signed();
    List<String> fields = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      fields.add(in.string());
    }
    return new IndexDef(
        id, name, keyType, (flags & 1) != 0, (flags & 2) != 0, List.copyOf(fields), version);
  }

  public IndexDef withId(int newId) {
    return new IndexDef(newId, name, keyType, hashed, unique, fields, version);
  }
}
