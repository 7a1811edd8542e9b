package io.tridex.internal.engine;

import io.tridex.internal.log.Address;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.Checksum;
import io.tridex.internal.log.Segment;
import java.util.Objects;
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

  /** Reads the record of a table that has a size and is at an address. */
  static Row read(TableState table, long address, int size, Row.Detail detail) {
    Segment segment = table.core.segments.get(Address.segment(address));
    Row row =
        detail == Row.Detail.KEY ? confirmed(table, new Outline(segment, address, size)) : null;
    if (row != null) {
      return row;
    }
    segment.checkEntry(Address.offset(address));
    return new Outline(segment, address, size).parse(detail);
  }

  private static @Nullable Row confirmed(TableState table, Outline unchecked) {
    Row row;
    try {
      row = unchecked.parse(Row.Detail.KEY);
    } catch (IndexOutOfBoundsException e) {
      return null;
    }
    boolean confirmed =
        row.table == table.def.id()
            && row.spelling() == null
            && table.positions.get(row.position) == row.address
            && table.primary.contains(row.keyHash(table.core), row.position)
            && (row.expiry() == Row.NEVER
                || table.expiries.contains(TableState.expiryKey(row.expiry()), row.position));
    return confirmed ? row : null;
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
