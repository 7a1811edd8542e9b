package io.tridex.internal.leaf;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.Arrays;

/** Makes a {@link HashImage}. */
public final class HashDraft extends Draft {
  private static final int INDEX_BITS = Long.SIZE - 1 - HashImage.BITS;

  private long[] hashes = {};
  private long[] positions = {};
  private int count;

  /** What a patch is merged into, to be swapped with the two above. */
  private long[] nextHashes = {};

  private long[] nextPositions = {};

  /** A patch's hashes, each followed by the index of its change. */
  private long[] order = {};

  @Override
  public int count() {
    return count;
  }

  public long hash(int index) {
    return hashes[index];
  }

  public long position(int index) {
    return positions[index];
  }

  @Override
  public void clear() {
    count = 0;
  }

  @Override
  public void add(Image image) {
    HashImage source = (HashImage) image;
    int total = count + source.count;
    hashes = atLeast(hashes, total);
    positions = atLeast(positions, total);
    long previous = Long.MAX_VALUE;
    for (int from = source.count - 1, own = count - 1, to = total - 1; from >= 0; from--, to--) {
      long hash = source.hash(from);
      ByteReader.expect(hash <= previous);
      for (; own >= 0 && hashes[own] > hash; own--, to--) {
        hashes[to] = hashes[own];
        positions[to] = positions[own];
      }
      hashes[to] = hash;
      positions[to] = source.position(from);
      previous = hash;
    }
    count = total;
  }

  /** Takes away the pairs whose hash has a bit set, and returns them as an image. */
  public Image cutWith(long bit) {
    nextHashes = atLeast(nextHashes, count);
    nextPositions = atLeast(nextPositions, count);
    int kept = 0;
    int cut = 0;
    for (int i = 0; i < count; i++) {
      // Written to both and counted for one, since a branch would be wrong half of the time.
      long hash = hashes[i];
      long position = positions[i];
      hashes[kept] = hash;
      positions[kept] = position;
      nextHashes[cut] = hash;
      nextPositions[cut] = position;
      cut += Long.bitCount(hash & bit);
      kept = i + 1 - cut;
    }
    swap(cut);
    Image rest = toImage();
    swap(kept);
    return rest;
  }

  /** Exchanges the two pairs of arrays. */
  private void swap(int newCount) {
    long[] oldHashes = hashes;
    long[] oldPositions = positions;
    hashes = nextHashes;
    positions = nextPositions;
    nextHashes = oldHashes;
    nextPositions = oldPositions;
    count = newCount;
  }

  @Override
  public void apply(long[] patch) {

    int size = HashPatch.count(patch);
    order = atLeast(order, size);
    for (int i = 0; i < size; i++) {
      order[i] = HashPatch.hash(patch, i) << INDEX_BITS | i;
    }
    Arrays.sort(order, 0, size);
    nextHashes = atLeast(nextHashes, count + size);
    nextPositions = atLeast(nextPositions, count + size);
    int from = 0;
    int to = 0;
    for (int i = 0; i < size; i++) {
      long hash = order[i] >>> INDEX_BITS;
      int change = (int) order[i] & ((1 << INDEX_BITS) - 1);
      for (; from < count && hashes[from] < hash; from++, to++) {
        nextHashes[to] = hashes[from];
        nextPositions[to] = positions[from];
      }
      if (HashPatch.isRemoval(patch, change)) {
        positions[indexOf(hash, HashPatch.position(patch, change), from)] = positions[from];
        from++;
      } else {
        nextHashes[to] = hash;
        nextPositions[to++] = HashPatch.position(patch, change);
      }
    }
    System.arraycopy(hashes, from, nextHashes, to, count - from);
    System.arraycopy(positions, from, nextPositions, to, count - from);
    swap(count + to - from);
  }

  /** Finds a pair that must be among the equal hashes that begin at an index. */
  private int indexOf(long hash, long position, int from) {
    for (int index = from; ; index++) {
      ByteReader.expect(index < count && hashes[index] == hash);
      if (positions[index] == position) {
        return index;
      }
    }
  }

  @Override
  public void pack(ByteWriter out) {
    long first = count == 0 ? 0 : hashes[0];
    long differences = 0;
    for (int i = 0; i < count; i++) {
      differences |= hashes[i] ^ first;
    }
    int sharedBytes = Math.min(HashImage.MOST_SHARED, Long.numberOfTrailingZeros(differences) / 8);
    int hashBytes = HashImage.BITS / 8 - sharedBytes;
    long least = least(positions, count);
    int width = width(positions, count, least);
    int at = extend(out, HashImage.ENTRIES + count * (hashBytes + width));
    byte[] bytes = out.array();
    int own = sharedBytes << 16 | ((int) first & ~(-1 << (8 * sharedBytes)));
    at = Packed.put(bytes, Image.begin(bytes, at, count, width, own, least), Long.BYTES, anchors());
    for (int i = 0; i < count; i++) {
      at = Packed.put(bytes, at, hashBytes, hashes[i] >>> (8 * sharedBytes));
      at = Packed.put(bytes, at, width, positions[i] - least);
    }
  }

  private long anchors() {
    long anchors = 0;
    for (int part = 1; part < HashImage.PARTS; part++) {
      int found = Arrays.binarySearch(hashes, 0, count, (long) part << HashImage.PART_BITS);
      int off = (found < 0 ? -found - 1 : found) - HashImage.evenStart(part, count);
      anchors |= (Math.max(Byte.MIN_VALUE, Math.min(Byte.MAX_VALUE, off)) & 0xFFL) << (8 * part);
    }
    return anchors;
  }

  @Override
  Image imageAt(Image.Place place) {
    return new HashImage(place);
  }
}
