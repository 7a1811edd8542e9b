package io.tridex.internal.leaf;

import io.tridex.internal.log.ByteWriter;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A leaf unpacked into arrays, on its way to a new image. It is reused, by one thread. */
public abstract sealed class Draft permits HashDraft, PositionDraft, TreeDraft {
  private final ByteWriter packed = new ByteWriter(0);

  Draft() {}

  public abstract int count();

  public abstract void clear();

  /** Adds the entries of an image that is on the heap. */
  public abstract void add(Image image);

  /** Makes the changes of a patch of its kind. */
  public abstract void apply(long[] patch);

  /** Appends the stored form. */
  public abstract void pack(ByteWriter out);

  abstract Image imageAt(Image.Place place);

  /** Returns an image on the heap. */
  public final Image toImage() {
    packed.resize(0);
    pack(packed);
    byte[] bytes = Arrays.copyOf(packed.array(), packed.size() + Packed.PADDING);
    return imageAt(new Image.Place(ByteBuffer.wrap(bytes), 0, packed.size(), null));
  }

  /** Makes a writer longer, with padding beyond, and returns where the new bytes begin. */
  static int extend(ByteWriter out, int length) {
    int start = out.size();
    out.resize(start + length + Packed.PADDING);
    out.resize(start + length);
    return start;
  }

  static long[] atLeast(long[] array, int length) {
    return array.length >= length ? array : Arrays.copyOf(array, length + length / 2);
  }

  static long least(long[] numbers, int count) {
    long least = count == 0 ? 0 : numbers[0];
    for (int i = 1; i < count; i++) {
      least = Math.min(least, numbers[i]);
    }
    return least;
  }

  static int width(long[] numbers, int count, long least) {
    long bits = 0;
    for (int i = 0; i < count; i++) {
      bits |= numbers[i] - least;
    }
    return Packed.width(bits);
  }
}
