package io.tridex.internal.record;

import io.tridex.internal.log.ByteReader;

/** Finds the parts of a checked entry in an array: varints, and fields that begin with a length. */
public final class EntryFields {
  private EntryFields() {}

  /** Returns the number in a varint that is known to be an int. */
  static int number(byte[] bytes, int from) {
    int number = bytes[from];
    return number >= 0 ? number : new ByteReader(bytes, from).count();
  }

  /** Returns where some varints end. */
  static int skip(byte[] bytes, int from, int varints) {
    int at = from;
    for (int left = varints; left > 0; at++) {
      left -= ~bytes[at] >>> 31;
    }
    return at;
  }

  /** Returns where the bytes of a field begin. */
  public static int start(byte[] bytes, int field) {
    return bytes[field] >= 0 ? field + 1 : skip(bytes, field, 1);
  }

  public static int end(byte[] bytes, int field) {
    return start(bytes, field) + number(bytes, field);
  }
}
