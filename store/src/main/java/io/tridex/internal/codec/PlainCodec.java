package io.tridex.internal.codec;

import io.tridex.Codec;
import java.nio.ByteBuffer;
import java.util.function.Function;

/** A codec made of two functions, so cheap that its values are not worth caching. */
public record PlainCodec<V>(String name, Function<V, byte[]> encoder, Function<byte[], V> decoder)
    implements Codec<V> {
  @Override
  public byte[] encode(V value) {
    return encoder.apply(value);
  }

  @Override
  public V decode(byte[] bytes) {
    return decoder.apply(bytes);
  }

  public static byte[] encodeLong(long value) {
    return ByteBuffer.allocate(Long.BYTES).putLong(value).array();
  }

  public static long decodeLong(byte[] bytes) {
    if (bytes.length != Long.BYTES) {
      throw new IllegalArgumentException("A long value has 8 bytes, not " + bytes.length);
    }
    return ByteBuffer.wrap(bytes).getLong();
  }
}
