package io.tridex.internal.index;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a page's body is, with how to copy, weigh and store it. */
enum PageKind {
  BRANCH(0),
  TREE_LEAF(1),
  POSITION_LEAF(2),
  HASH_LEAF(3);

  /** More children or positions than any {@link Geometry} gives a page. */
  static final int MOST_SLOTS = 1 << 10;

  /** A handle, an array header and an entry in the cache. */
  private static final int OVERHEAD = 160;

  private static final List<PageKind> BY_CODE = List.of(values());

  final int code;

  PageKind(int code) {
    this.code = code;
  }

  static PageKind of(int code) {
    return BY_CODE.get(code);
  }

  /** Returns roughly the heap that a page with this body takes. */
  static int weight(Object body) {
    if (body instanceof Branch branch) {
      return OVERHEAD + branch.weight();
    }
    return OVERHEAD + (body instanceof long[] words ? 8 * words.length : ((byte[]) body).length);
  }

  Object copy(Object body) {
    return switch (this) {
      case BRANCH -> ((Branch) body).copy();
      case TREE_LEAF -> ((byte[]) body).clone();
      case POSITION_LEAF, HASH_LEAF -> ((long[]) body).clone();
    };
  }

  /** Reads the part of a leaf that a change at a place will need; see {@link Prefetch}. */
  long touch(Object body, long place) {
    return switch (this) {
      case BRANCH -> 0;
      case TREE_LEAF -> Slots.touch((byte[]) body);
      case POSITION_LEAF -> ((long[]) body)[(int) place];
      case HASH_LEAF -> Bucket.touch((long[]) body, place);
    };
  }

  void write(Object body, ByteWriter out) {
    switch (this) {
      case BRANCH -> ((Branch) body).write(out);
      case TREE_LEAF -> Slots.write((byte[]) body, out);
      case POSITION_LEAF -> PositionMap.writeLeaf((long[]) body, out);
      case HASH_LEAF -> Bucket.write((long[]) body, out);
    }
  }

  Object read(ByteReader in) {
    try {
      return switch (this) {
        case BRANCH -> Branch.read(in);
        case TREE_LEAF -> Slots.read(in);
        case POSITION_LEAF -> PositionMap.readLeaf(in);
        case HASH_LEAF -> Bucket.read(in);
      };
    } catch (IndexOutOfBoundsException e) {
      throw impossible(e);
    }
  }

  static PageDamage impossible(@Nullable Exception cause) {
    return new PageDamage(
        "An index file", "a page passes its checksum but has impossible contents", cause);
  }
}
