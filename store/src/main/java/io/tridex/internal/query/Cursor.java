package io.tridex.internal.query;

import io.tridex.internal.index.PositionMap;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Checksum;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.KeyHasher;
import io.tridex.internal.record.Limits;
import io.tridex.internal.state.TableState;
import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * A place in an order, and its form as text. It names a key and a position, so writes do not shift
 * it. Clients choose keys and see cursors, so it shows no hash of the store's: whoever knows those
 * can make keys collide.
 *
 * @param version 1 for a cursor of release 1.0.0, whose key begins with its hash in a hashed index
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Cursor(int version, byte[] key, long position) {
  private static final int VERSION = 2;
  private static final int FIXED_BYTES = 18;
  private static final int LONGEST_TEXT = 2 * Limits.INDEX_KEY;

  /** What a cursor is valid for: a store, the id of an index or of a table, and a direction. */
  record Owner(KeyHasher store, int order, boolean reversed) {
    int tag(int version) {
      return version == 1 ? (int) store.hash(new byte[0]) : store.storeTag();
    }
  }

  /** Returns the cursor of an entry of an index's tree, or of insertion order. */
  static Cursor at(byte[] treeKey, long position, @Nullable IndexDef index) {
    return new Cursor(VERSION, index == null ? treeKey : index.withoutHash(treeKey), position);
  }

  byte[] treeKey(TableState table, @Nullable IndexDef index) {
    return version == 1 || index == null ? key : table.treeKey(index, key);
  }

  String format(Owner owner) {
    ByteWriter out = new ByteWriter(FIXED_BYTES + key.length + Checksum.BYTES);
    out.int8(version);
    out.int32(owner.tag(version));
    out.int32(owner.order);
    out.int8(owner.reversed ? 1 : 0);
    out.int64(position);
    out.raw(key);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(out.seal());
  }

  static Cursor parse(String text, Owner owner) {
    byte[] bytes;
    try {
      bytes = text.length() > LONGEST_TEXT ? new byte[0] : Base64.getUrlDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw malformed(e);
    }
    ByteReader in = new ByteReader(bytes, 0);
    if (bytes.length < FIXED_BYTES + Checksum.BYTES
        || !Checksum.isSealed(bytes)
        || bytes[0] < 1
        || bytes[0] > VERSION) {
      throw malformed(null);
    }
    int version = in.int8();
    if (in.int32() != owner.tag(version) || in.int32() != owner.order) {
      throw new IllegalArgumentException(
          "The cursor belongs to another index, table or store; start again without one");
    }
    if ((in.int8() == 1) != owner.reversed) {
      throw new IllegalArgumentException(
          "The cursor belongs to the opposite direction; start again without one");
    }
    long position = in.int64();
    // Anybody can compute a checksum, and the sums on a position must not overflow.
    if (position <= -PositionMap.BIAS || position >= PositionMap.BIAS) {
      throw malformed(null);
    }
    return new Cursor(
        version, Arrays.copyOfRange(bytes, FIXED_BYTES, bytes.length - Checksum.BYTES), position);
  }

  static IllegalArgumentException malformed(@Nullable Exception cause) {
    return new IllegalArgumentException(
        "The cursor is malformed; pass one exactly as a page gave it", cause);
  }
}
