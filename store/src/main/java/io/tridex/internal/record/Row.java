package io.tridex.internal.record;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Checksum;
import io.tridex.internal.log.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A record as it is logged: key, position, expiry, value and the index keys computed for it. */
public final class Row {
  /** The expiry of a record that does not expire. */
  public static final long NEVER = Long.MIN_VALUE;

  private static final int TYPE = 0x10;
  static final int EXPIRES = 1;
  static final int SPELLED = 2;

  /** How much of a record is wanted. A small one is read and checked whole in any case. */
  public enum Detail {
    /** The key and the expiry. */
    KEY,
    /** All but the value. */
    INDEX_KEYS,
    ALL
  }

  /**
   * Holds the entry at its start. It is longer only in a borrowed row; see {@link LogRows#borrow}.
   */
  private final byte[] entry;

  private final int size;
  private final int table;

  /** What the record takes in the log: more than {@link #size} if the value was left out. */
  private int loggedBytes;

  private final long position;
  private final long expiry;
  private final int keyStart;
  private final int keyEnd;
  private final int valueStart;
  private final int valueEnd;

  /** Worked out on first use. */
  private long keyHash;

  /** Where the entry is in the log; 0 until it is staged. */
  private long address;

  /**
   * Whether it was read from an open transaction, whose rollback may give its address to another.
   */
  private boolean provisional;

  /**
   * What a write says of a record.
   *
   * @param spelling the key as the user spelled it, if the key's own bytes do not tell
   * @param indexKeys as {@link IndexKeys} built them
   */
  @SuppressWarnings("ArrayRecordComponent") // A carrier on the hot path, never compared.
  public record Content(
      byte[] key, byte @Nullable [] spelling, byte[] value, byte[] indexKeys, long expiry) {
    public Content withExpiry(long newExpiry) {
      return new Content(key, spelling, value, indexKeys, newExpiry);
    }
  }

  public Row(byte[] entry, long address) {
    this.entry = entry;
    this.address = address;
    ByteReader in = new ByteReader(entry, 1);
    size = in.count() + in.offset() + Checksum.BYTES;
    loggedBytes = size;
    table = in.count();
    position = in.signed();
    expiry = (entry[0] & EXPIRES) == 0 ? NEVER : in.signed();
    int keyLength = in.count();
    keyStart = in.offset();
    keyEnd = keyStart + keyLength;
    in.skip(keyLength);
    if ((entry[0] & SPELLED) != 0) {
      in.skip(in.count());
    }
    int valueLength = in.count();
    valueStart = in.offset();
    valueEnd = valueStart + valueLength;
  }

  /** Copies a row but for its value. The copy's entry is no longer one of the log. */
  private Row(Row whole) {
    int head = whole.valueStart;
    size = head + whole.size - whole.valueEnd;
    entry = new byte[size];
    System.arraycopy(whole.entry, 0, entry, 0, head);
    System.arraycopy(whole.entry, whole.valueEnd, entry, head, size - head);
    address = whole.address;
    loggedBytes = whole.loggedBytes;
    table = whole.table;
    position = whole.position;
    expiry = whole.expiry;
    keyStart = whole.keyStart;
    keyEnd = whole.keyEnd;
    valueStart = head;
    valueEnd = head;
  }

  public static boolean isRow(byte[] entry) {
    return (Entry.type(entry) & ~(EXPIRES | SPELLED)) == TYPE;
  }

  public static Row of(int table, long position, Content content) {

    return new Row(
        table,
        position,
        content.key,
        content.spelling,
        content.value,
        content.indexKeys,
        content.expiry);
  }

  /** As {@link #of}, with no {@link Content} to allocate. */
  public Row(
      int table,
      long position,
      byte[] key,
      byte @Nullable [] spelling,
      byte[] value,
      byte[] indexKeys,
      long expiry) {
    boolean expires = expiry != NEVER;
    int length =
        ByteWriter.varintSize(table)
            + ByteWriter.signedSize(position)
            + (expires ? ByteWriter.signedSize(expiry) : 0)
            + ByteWriter.sizedSize(key.length)
            + (spelling == null ? 0 : ByteWriter.sizedSize(spelling.length))
            + ByteWriter.sizedSize(value.length)
            + indexKeys.length;
    this.table = table;
    this.position = position;
    this.expiry = expiry;
    size = (int) Entry.size(length);
    loggedBytes = size;
    entry = new byte[size];
    entry[0] = (byte) (TYPE | (expires ? EXPIRES : 0) | (spelling == null ? 0 : SPELLED));
    int at = ByteWriter.putVarint(entry, 1, length);
    at = ByteWriter.putVarint(entry, at, table);
    at = ByteWriter.putVarint(entry, at, ByteWriter.zigzag(position));
    at = expires ? ByteWriter.putVarint(entry, at, ByteWriter.zigzag(expiry)) : at;
    keyEnd = putSized(key, at);
    keyStart = keyEnd - key.length;
    valueEnd = putSized(value, spelling == null ? keyEnd : putSized(spelling, keyEnd));
    valueStart = valueEnd - value.length;
    System.arraycopy(indexKeys, 0, entry, valueEnd, indexKeys.length);
    Checksum.seal(entry);
  }

  private int putSized(byte[] field, int at) {
    int start = ByteWriter.putVarint(entry, at, field.length);
    System.arraycopy(field, 0, entry, start, field.length);
    return start + field.length;
  }

  /** Returns a row that stands for a larger one, whose value it lacks. */
  static Row outline(int table, long position, Content content, long address, int loggedBytes) {
    Row row = of(table, position, content);
    row.address = address;
    row.loggedBytes = loggedBytes;
    return row;
  }

  /** Returns a row that stays valid, if this one is borrowed. */
  public Row keep() {
    return entry.length == size ? this : new Row(Arrays.copyOf(entry, size), address);
  }

  /** As {@link #keep()}, but a borrowed row's value is left behind unless it is wanted. */
  public Row keep(Detail detail) {
    return detail == Detail.ALL || entry.length == size ? keep() : new Row(this);
  }

  public Content content() {
    return new Content(
        key(),
        spelling(),
        value(),
        Arrays.copyOfRange(entry, valueEnd, size - Checksum.BYTES),
        expiry);
  }

  /** Notes where the open transaction has logged it. */
  public void stagedAt(long logged) {
    address = logged;
    provisional = true;
  }

  /** Returns the log entry of a row that is not borrowed. The caller must not change it. */
  public byte[] entry() {
    return entry;
  }

  public int table() {
    return table;
  }

  /** Returns its place in insertion order, which also breaks ties in every index. */
  public long position() {
    return position;
  }

  /** Returns the bytes of it that were read. */
  public int heapBytes() {
    return size;
  }

  /** Returns whether its time has come by an instant. */
  public boolean hasExpiredAt(long now) {
    return hasExpired(expiry, now);
  }

  public static boolean hasExpired(long expiry, long now) {
    return expiry != NEVER && expiry <= now;
  }

  public boolean isProvisional() {
    return provisional;
  }

  /** Returns the bytes that it takes in the log. */
  public int loggedBytes() {
    return loggedBytes;
  }

  public long address() {
    return address;
  }

  /** Returns when the record expires, in milliseconds since 1970, or {@link #NEVER}. */
  public long expiry() {
    return expiry;
  }

  public byte[] key() {
    return Arrays.copyOfRange(entry, keyStart, keyEnd);
  }

  public byte @Nullable [] spelling() {
    return (entry[0] & SPELLED) == 0 ? null : new ByteReader(entry, keyEnd).sized();
  }

  public byte[] value() {
    return Arrays.copyOfRange(entry, valueStart(), valueEnd);
  }

  /** Returns where the value begins in the {@link #entry}. */
  public int valueStart() {
    if (size != loggedBytes) {
      throw new IllegalStateException("The record was read without its value");
    }
    return valueStart;
  }

  public int valueEnd() {
    return valueEnd;
  }

  /** Returns the record's keys in one index, in order. */
  public List<byte[]> keysIn(IndexDef index) {
    List<byte[]> keys = new ArrayList<>(1);
    for (IndexKeyReader reader = indexKeys(); reader.isValid(); reader.advance()) {
      if (reader.index() == index.id()) {
        keys.add(reader.key());
      }
    }
    return keys;
  }

  /** Returns what each of its entries adds to the sums of an index. */
  public long weightIn(IndexDef index) {
    if (index.isSumming()) {
      for (IndexKeyReader reader = indexKeys(); reader.isValid(); reader.advance()) {
        if (reader.index() == index.lastId()) {
          return reader.weight();
        }
      }
    }
    return 0;
  }

  /** Returns roughly the heap of the index pages that its keys lie in, if no two share one. */
  public long pageBytes(int bytesOfChange) {
    long bytes = 0;
    for (int at = valueEnd; at < size - Checksum.BYTES; ) {
      int field = EntryFields.start(entry, at);
      at = EntryFields.end(entry, field);
      bytes += bytesOfChange + 8L * (at - field);
    }
    return bytes;
  }

  /** Returns whether it has a key in an index. */
  public boolean hasKeyIn(IndexDef index, byte[] key) {
    for (IndexKeyReader reader = indexKeys(); reader.isValid(); reader.advance()) {
      if (reader.index() == index.id() && reader.is(key)) {
        return true;
      }
    }
    return false;
  }

  public IndexKeyReader indexKeys() {
    IndexKeyReader reader = new IndexKeyReader();
    reader.begin(this);
    return reader;
  }

  public boolean hasKey(byte[] key) {
    return Arrays.equals(entry, keyStart, keyEnd, key, 0, key.length);
  }

  public boolean hasKeyOf(Row other) {
    return Arrays.equals(entry, keyStart, keyEnd, other.entry, other.keyStart, other.keyEnd);
  }

  public long keyHash(KeyHasher hasher) {
    if (keyHash == 0) {
      keyHash = hasher.hash(entry, keyStart, keyEnd - keyStart);
    }
    return keyHash;
  }
}
