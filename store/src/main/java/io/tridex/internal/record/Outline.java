package io.tridex.internal.record;

import io.tridex.internal.log.Address;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.Checksum;
import io.tridex.internal.log.Segment;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads a large record without its value. The record's checksum covers the value too, so a key is
 * checked against the indexes instead: they hold its hash and its expiry, under checksums of their
 * own. For anything else, or in doubt, the checksum is computed from the file.
 */
final class Outline {
  /** The most that five varints and a type can take. */
  private static final int HEAD_BYTES = 64;

  private static final byte[] NONE = {};

  private final Segment segment;
  private final long address;
  private final int end;
  private int at;

  private Outline(Segment segment, long address, int size) {
    this.segment = segment;
    this.address = address;
    this.at = Address.offset(address);
    this.end = at + size;
  }

  /** Reads the record that has a size and is at an address. */
  static Row read(
      Segment segment, long address, int size, Row.Detail detail, Predicate<Row> confirms) {
    Row row = detail == Row.Detail.KEY ? new Outline(segment, address, size).uncheckedKey() : null;
    if (row != null && row.spelling() == null && confirms.test(row)) {
      return row;
    }
    segment.checkEntry(Address.offset(address));
    return new Outline(segment, address, size).parse(detail);
  }

  private @Nullable Row uncheckedKey() {
    try {
      return parse(Row.Detail.KEY);
    } catch (IndexOutOfBoundsException e) {
      return null;
    }
  }

  private Row parse(Row.Detail detail) {
    int size = end - at;
    ByteReader head = peek();
    int type = head.int8();
    head.varint();
    int table = head.count();
    long position = head.signed();
    long expiry = (type & Row.EXPIRES) == 0 ? Row.NEVER : head.signed();
    at += head.offset();
    byte[] key = take(length(Limits.PRIMARY_KEY));
    // A spelling can be longer than the key that it folds to, but not by this much.
    byte[] spelling = (type & Row.SPELLED) == 0 ? null : take(length(4 * Limits.PRIMARY_KEY));
    byte[] indexKeys = NONE;
    if (detail == Row.Detail.INDEX_KEYS) {
      int value = length(Limits.VALUE);
      at += value;
      indexKeys = take(end - Checksum.BYTES - at);
    }
    return Row.outline(
        table, position, new Row.Content(key, spelling, NONE, indexKeys, expiry), address, size);
  }

  private ByteReader peek() {
    return new ByteReader(segment.file().bytes(at, Math.min(HEAD_BYTES, end - at)), 0);
  }

  private int length(int most) {
    ByteReader in = peek();
    long length = in.varint();
    at += in.offset();
    return (int) Objects.checkIndex(length, Math.min(most + 1L, (long) end - at));
  }

  private byte[] take(int length) {
    at += length;
    return segment.file().bytes(at - length, length);
  }
}
