package io.tridex.internal.leaf;

import io.tridex.internal.disk.Mapping;
import io.tridex.internal.log.ByteReader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A leaf in its stored form, in a mapped file or on the heap. It is immutable. Its header is copied
 * into fields, so that a search touches only the bytes that it is after. Each kind checks at its
 * creation that no read can leave the page.
 *
 * <pre>
 * | count:4 | width:1 | the kind's own:3 | least:8 | ...
 * </pre>
 *
 * Each entry has a number, a position or an address, which is stored as its distance from the least
 * in {@code width} bytes.
 */
public abstract sealed class Image permits HashImage, PositionImage, TreeImage {
  static final int HEADER = 16;
  static final int OWN = 5;

  /**
   * Where an image lies.
   *
   * @param file the mapping that the bytes belong to, or null if they are a padded array
   */
  public record Place(ByteBuffer bytes, int at, int length, @Nullable Mapping file) {}

  final ByteBuffer bytes;
  final int at;
  private final int length;
  final int count;
  final byte width;
  final long least;
  private final @Nullable Mapping file;

  Image(Place place) {
    ByteReader.expect(place.length >= HEADER);
    bytes = place.bytes;
    at = place.at;
    length = place.length;
    file = place.file;
    count = bytes.getInt(at);
    width = bytes.get(at + Integer.BYTES);
    least = bytes.getLong(at + Long.BYTES);
    ByteReader.expect(count >= 0 && width >= 0 && width <= Long.BYTES);
  }

  /** Writes a header and returns its end. */
  static int begin(byte[] out, int at, int count, int width, int own, long least) {
    Packed.put(out, at, Long.BYTES, (long) count << 32 | (long) width << 24 | own);
    return Packed.put(out, at + Long.BYTES, Long.BYTES, least);
  }

  public final int count() {
    return count;
  }

  /** Returns the bytes that it takes in a file. */
  public final int length() {
    return length;
  }

  public final boolean isMapped() {
    return file != null;
  }

  /** Returns whether its file has been withdrawn. Reading it then could crash the JVM. */
  public final boolean isGone() {
    return file != null && file.isClosed();
  }

  /** Returns the heap that its bytes take. */
  public final int heapBytes() {
    return file == null ? bytes.capacity() : 0;
  }

  final long numberAt(int offset) {
    return least + Packed.get(bytes, offset, width);
  }
}
