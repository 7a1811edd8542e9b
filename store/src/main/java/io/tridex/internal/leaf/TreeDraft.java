package io.tridex.internal.leaf;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Makes a {@link TreeImage}. */
public final class TreeDraft extends Draft {
  /** A bitmap takes at most this many bits for each entry. */
  private static final int SPARSEST_BITMAP = 32;

  /** The bytes of the keys, in no order. */
  private byte[] pool = new byte[Packed.PADDING];

  private int poolSize;

  /** For each entry, its key's start in the pool and its length. Equal keys have equal words. */
  private long[] keys = {};

  private long[] positions = {};
  private int count;

  /** A number for each entry, if any weight is not 0. Most indexes have none, and do not pay. */
  private long[] weights = {};

  private boolean weighted;

  /** What a patch is merged into, to be swapped with those above. */
  private long[] nextKeys = {};

  private long[] nextPositions = {};
  private long[] nextWeights = {};

  @Override
  public int count() {
    return count;
  }

  public byte[] key(int index) {
    return Arrays.copyOfRange(pool, start(keys[index]), start(keys[index]) + length(keys[index]));
  }

  public long position(int index) {
    return positions[index];
  }

  public int entriesOfFirstKey() {
    int entries = 0;
    while (entries < count && keys[entries] == keys[0]) {
      entries++;
    }
    return entries;
  }

  /** Adds the weights of the entries from an index on to a sum. */
  public void addWeights(int from, Sum sum) {
    for (int i = from; i < count && weighted; i++) {
      sum.add(weights[i]);
    }
  }

  public long weight(int index) {
    return weighted ? weights[index] : 0;
  }

  @Override
  public void clear() {
    weighted = false;
    count = 0;
    poolSize = 0;
  }

  /** The image's entries must come after all that it has. */
  @Override
  public void add(Image image) {
    TreeImage source = (TreeImage) image;
    ByteBuffer buffer = source.bytes;
    int offset = buffer.arrayOffset();
    byte[] bytes = buffer.array();
    int shared = source.shared;
    keys = atLeast(keys, count + source.count);
    positions = atLeast(positions, count + source.count);
    reserve(source.keyBytes());
    source.read(0, positions, count, count + source.count);
    for (int i = 0, entry = 0, start = source.start(0); i < source.keys; i++) {
      int end = source.start(i + 1);
      Packed.copy(bytes, offset + source.at + TreeImage.SHARED, pool, poolSize, shared);
      Packed.copy(bytes, offset + start, pool, poolSize + shared, end - start);
      long key = take(shared + end - start);
      if (i == 0 && count > 0 && compare(keys[count - 1], key) == 0) {
        key = keys[count - 1];
      }
      for (int next = source.first(i + 1); entry < next; entry++) {
        keys[count + entry] = key;
      }
      start = end;
    }
    if (weighted || source.hasWeights()) {
      makeWeighted(count + source.count);
      for (int i = 0; i < source.count; i++) {
        weights[count + i] = source.weight(i);
      }
    }
    count += source.count;
  }

  private void makeWeighted(int room) {
    weights = atLeast(weights, room);
    if (!weighted) {
      Arrays.fill(weights, 0, count, 0);
      weighted = true;
    }
  }

  /** Takes away the entries from an index on, and returns them as an image. */
  public Image cutFrom(int index) {
    long[] allKeys = keys;
    long[] allPositions = positions;
    long[] allWeights = weights;
    weights = weighted ? Arrays.copyOfRange(allWeights, index, count) : weights;
    keys = Arrays.copyOfRange(allKeys, index, count);
    positions = Arrays.copyOfRange(allPositions, index, count);
    count -= index;
    Image rest = toImage();
    keys = allKeys;
    positions = allPositions;
    weights = allWeights;
    count = index;
    return rest;
  }

  @Override
  public void apply(long[] patch) {

    int size = Slots.count(patch);
    long[] toKeys = atLeast(nextKeys, count + size);
    long[] toPositions = atLeast(nextPositions, count + size);
    for (int i = 0; i < size && !weighted; i++) {
      if (Slots.weight(patch, i) != 0) {
        makeWeighted(count);
      }
    }
    nextWeights = weighted ? atLeast(nextWeights, count + size) : nextWeights;
    reserve(Long.BYTES * size + Slots.tailBytes(patch));
    int from = 0;
    int to = 0;
    for (int i = 0; i < size; i++) {
      long key = take(Slots.copyKey(patch, i, pool, poolSize));
      long position = TreePatch.position(patch, i);
      int end = firstNotBelow(key, position, from);
      keepWeights(from, to, end - from);
      for (; from < end; from++, to++) {
        toKeys[to] = keys[from];
        toPositions[to] = positions[from];
      }
      boolean likeNext = from < count && compare(keys[from], key) == 0;
      boolean present = likeNext && positions[from] == position;
      if (TreePatch.isRemoval(patch, i)) {
        ByteReader.expect(present && weight(from) == Slots.weight(patch, i));
        from++;
      } else {
        ByteReader.expect(
            !present || (i + 1 < size && Slots.position(patch, i + 1) == (position << 1 | 1)));
        if (weighted) {
          nextWeights[to] = Slots.weight(patch, i);
        }
        boolean likeLast = to > 0 && compare(toKeys[to - 1], key) == 0;
        toKeys[to] = likeLast ? toKeys[to - 1] : likeNext ? keys[from] : key;
        toPositions[to++] = position;
      }
    }
    System.arraycopy(keys, from, toKeys, to, count - from);
    System.arraycopy(positions, from, toPositions, to, count - from);
    keepWeights(from, to, count - from);
    long[] oldWeights = weights;
    weights = nextWeights;
    nextWeights = oldWeights;
    count += to - from;
    nextKeys = keys;
    nextPositions = positions;
    keys = toKeys;
    positions = toPositions;
  }

  private void keepWeights(int from, int to, int length) {
    if (weighted) {
      System.arraycopy(weights, from, nextWeights, to, length);
    }
  }

  /** Changes lie a few entries apart, so a plain walk beats a binary search. */
  private int firstNotBelow(long key, long position, int from) {
    long head = head(key);
    int index = from;
    while (index < count && head(keys[index]) < head) {
      index++;
    }
    for (int order = 0; index < count; index++) {
      if (index == from || order == 0 || keys[index] != keys[index - 1]) {
        order = compare(keys[index], key);
      }
      if (order > 0 || (order == 0 && positions[index] >= position)) {
        break;
      }
    }
    return index;
  }

  private long head(long key) {
    return Packed.head(pool, start(key), length(key)) ^ Long.MIN_VALUE;
  }

  private int compare(long a, long b) {
    int order = Long.compare(head(a), head(b));
    if (order != 0 || length(a) <= Long.BYTES || length(b) <= Long.BYTES) {
      return order != 0 ? order : length(a) - length(b);
    }
    return Arrays.compareUnsigned(
        pool, start(a), start(a) + length(a), pool, start(b), start(b) + length(b));
  }

  private void reserve(int bytes) {
    int needed = poolSize + bytes + 2 * Packed.PADDING;
    if (needed > pool.length) {
      pool = Arrays.copyOf(pool, needed + needed / 2);
    }
  }

  /** Makes a key of the bytes that were just put at the pool's end. */
  private long take(int length) {
    poolSize += length;
    return (long) (poolSize - length) << 32 | length;
  }

  private static int start(long key) {
    return (int) (key >>> 32);
  }

  private static int length(long key) {
    return (int) key;
  }

  @Override
  public void pack(ByteWriter out) {
    // The distinct keys, and the first entry of each.
    nextKeys = atLeast(nextKeys, count + 1);
    nextPositions = atLeast(nextPositions, count + 1);
    long[] distinct = nextKeys;
    long[] firsts = nextPositions;
    int size = 0;
    int keyBytes = 0;
    int distinctBytes = 0;
    int shortest = count == 0 ? 0 : length(keys[0]);
    for (int i = 0; i < count; i++) {
      keyBytes += length(keys[i]);
      if (i == 0 || keys[i] != keys[i - 1]) {
        distinctBytes += length(keys[i]);
        shortest = Math.min(shortest, length(keys[i]));
        distinct[size] = keys[i];
        firsts[size++] = i;
      }
    }
    firsts[size] = count;
    ByteReader.expect(keyBytes <= Character.MAX_VALUE);
    int shared = sharedBytes(shortest);
    int lengthWidth = Packed.width(distinctBytes - (long) size * shortest);
    int repeatWidth = Packed.width((long) count - size);
    long least = least(positions, count);
    int width = width(positions, count, least);

    int weightWidth = weightWidth();
    long span = size == 1 ? positions[count - 1] - least : Long.MAX_VALUE;
    int bitmapBytes = span < (long) SPARSEST_BITMAP * count ? (int) span / Byte.SIZE + 1 : 0;
    int columns =
        (size + 1) * (lengthWidth + repeatWidth) + bitmapBytes + count * (width + weightWidth);
    int at = extend(out, TreeImage.SHARED + shared + distinctBytes - size * shared + columns);
    byte[] bytes = out.array();
    at =
        Image.begin(
            bytes, at, count, width, lengthWidth << 16 | repeatWidth << 8 | weightWidth, least);
    at = Packed.put(bytes, at, Integer.BYTES, (long) size << 16 | shared);
    at = Packed.put(bytes, at, Integer.BYTES, (long) (shortest - shared) << 16 | keyBytes);
    Packed.copy(pool, count == 0 ? 0 : start(keys[0]), bytes, at, shared);
    at += shared;
    for (int i = 0, excess = 0; lengthWidth > 0 && i <= size; i++) {
      at = Packed.put(bytes, at, lengthWidth, excess);
      excess += length(distinct[i]) - shortest;
    }
    for (int i = 0; repeatWidth > 0 && i <= size; i++) {
      at = Packed.put(bytes, at, repeatWidth, firsts[i] - i);
    }
    for (int i = 0; i < size; i++) {
      Packed.copy(pool, start(distinct[i]) + shared, bytes, at, length(distinct[i]) - shared);
      at += length(distinct[i]) - shared;
    }
    Arrays.fill(bytes, at, at + bitmapBytes, (byte) 0);
    for (int i = 0; i < count && bitmapBytes > 0; i++) {
      int bit = (int) (positions[i] - least);
      bytes[at + bit / Byte.SIZE] |= (byte) (1 << (bit % Byte.SIZE));
    }
    at += bitmapBytes;
    for (int i = 0; i < count; i++) {
      at = Packed.put(bytes, at, width, positions[i] - least);
    }
    for (int i = 0; i < count && weightWidth > 0; i++) {
      at = Packed.put(bytes, at, weightWidth, ByteWriter.zigzag(weights[i]));
    }
  }

  private int weightWidth() {
    long bits = 0;
    for (int i = 0; i < count && weighted; i++) {
      bits |= ByteWriter.zigzag(weights[i]);
    }
    return Packed.width(bits);
  }

  /** What the first and the last key share, all between them do. */
  private int sharedBytes(int most) {
    if (count == 0) {
      return 0;
    }
    int first = start(keys[0]);
    int last = start(keys[count - 1]);
    int differs = Arrays.mismatch(pool, first, first + most, pool, last, last + most);
    return differs < 0 ? most : differs;
  }

  @Override
  Image imageAt(Image.Place place) {
    return new TreeImage(place);
  }
}
