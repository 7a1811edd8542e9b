package io.tridex.internal.leaf;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.Arrays;

/** Makes a {@link PositionImage}. */
public final class PositionDraft extends Draft {
  private final long[] addresses;

  public PositionDraft(int slots) {
    addresses = new long[slots];
  }

  @Override
  public int count() {
    int count = 0;
    for (long address : addresses) {
      count += (int) (-address >>> 63);
    }
    return count;
  }

  @Override
  public void clear() {
    Arrays.fill(addresses, 0);
  }

  @Override
  public void add(Image image) {
    PositionImage source = (PositionImage) image;
    ByteReader.expect(source.slots() == addresses.length);
    long signs = 0;
    for (int slot = 0; slot < addresses.length; slot++) {
      addresses[slot] = source.address(slot);
      signs |= addresses[slot];
    }
    ByteReader.expect(signs >= 0 && count() == source.count);
  }

  @Override
  public void apply(long[] patch) {

    for (int i = 0; i < PositionPatch.count(patch); i++) {
      addresses[PositionPatch.slot(patch, i)] = PositionPatch.address(patch, i);
    }
  }

  @Override
  public void pack(ByteWriter out) {
    int slots = addresses.length;
    long below = Long.MAX_VALUE;
    long most = 0;
    for (long address : addresses) {
      below = Math.min(below, (address - 1) & Long.MAX_VALUE);
      most = Math.max(most, address);
    }
    below = Math.min(below, most);
    int count = count();
    int width = Packed.width(most - below);
    boolean bySlot = 4 * count >= 3 * slots;
    int bitmap = PositionImage.bitmapBytes(slots, count);
    int at = extend(out, Image.HEADER + bitmap + width * (bySlot ? slots : count));
    byte[] bytes = out.array();
    int own = Integer.numberOfTrailingZeros(slots) << 16 | (bySlot ? 1 : 0) << 8;
    at = Image.begin(bytes, at, count, width, own, below);
    for (int word = 0; word < bitmap / Long.BYTES; word++) {
      at = Packed.put(bytes, at, Long.BYTES, taken(word));
    }
    for (long address : addresses) {
      if (bySlot || address != 0) {
        at = Packed.put(bytes, at, width, Math.max(0, address - below));
      }
    }
  }

  private long taken(int word) {
    long bits = 0;
    for (int slot = word * Long.SIZE;
        slot < Math.min(addresses.length, (word + 1) * Long.SIZE);
        slot++) {
      bits |= (-addresses[slot] >>> 63) << slot;
    }
    return bits;
  }

  @Override
  Image imageAt(Image.Place place) {
    return new PositionImage(place);
  }
}
