package io.tridex.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Codec;
import io.tridex.internal.text.Json;
import io.tridex.internal.text.Utf8;
import java.util.Arrays;

/**
 * A built-in codec, so cheap that its values are not worth caching. They are one class and no
 * lambdas, which would each take a millisecond to link before the first read.
 */
public final class PlainCodec<V> implements Codec<V>, SliceDecoder<V> {
  private final String name;
  private final Class<V> type;
  private final boolean isJson;

  /** The type is {@code String}, {@code Long} or {@code byte[]}. */
  public PlainCodec(String name, Class<V> type) {
    this.name = name;
    this.type = type;
    this.isJson = name.equals("json");
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public byte[] encode(V value) {
    if (type == byte[].class) {
      return (byte[]) value;
    } else if (type == Long.class) {
      return encodeLong((Long) value);
    }
    byte[] text = Utf8.encode((String) value);
    return isJson ? Json.check(text) : text;
  }

  @Override
  public V decode(byte[] bytes) {
    return type == byte[].class ? type.cast(bytes) : decode(bytes, 0, bytes.length);
  }

  @Override
  @SuppressWarnings("unchecked") // Each branch gives the class that it has just compared.
  public V decode(byte[] bytes, int from, int length) {
    if (type == byte[].class) {
      return (V) Arrays.copyOfRange(bytes, from, from + length);
    } else if (type == Long.class) {
      return (V) Long.valueOf(decodeLong(bytes, from, length));
    }
    return (V) new String(bytes, from, length, UTF_8);
  }

  private static byte[] encodeLong(long value) {
    byte[] bytes = new byte[Long.BYTES];
    for (int i = 0; i < Long.BYTES; i++) {
      bytes[i] = (byte) (value >>> (56 - 8 * i));
    }
    return bytes;
  }

  private static long decodeLong(byte[] bytes, int from, int length) {
    if (length != Long.BYTES) {
      throw new IllegalArgumentException("A long value has 8 bytes, not " + length);
    }
    long value = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      value = value << 8 | (bytes[from + i] & 0xFF);
    }
    return value;
  }

  @Override
  public String toString() {
    return name;
  }
}
