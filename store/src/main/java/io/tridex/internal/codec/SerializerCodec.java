package io.tridex.internal.codec;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.internal.disk.Lz4Library;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.util.Locale;
import org.mapdb.DataInput2;
import org.mapdb.DataOutput2;
import org.mapdb.Serializer;

/** A MapDB serializer as a codec. */
public record SerializerCodec<V>(Serializer<V> serializer, String name) implements Codec<V> {
  public SerializerCodec(Serializer<V> serializer) {
    this(requireNonNull(serializer, "serializer"), "mapdb:" + kindOf(serializer));
    Lz4Library.unlink();
  }

  /**
   * Names one of MapDB's own by its constant. Other classes' names change too easily to be stored.
   */
  private static String kindOf(Serializer<?> serializer) {
    try {
      for (Field constant : Serializer.class.getFields()) {
        if (serializer.equals(constant.get(null))) {
          return constant.getName().toLowerCase(Locale.ROOT);
        }
      }
      return "custom";
    } catch (IllegalAccessException e) {
      throw new LinkageError("The constants of MapDB's Serializer are public", e);
    }
  }

  @Override
  public byte[] encode(V value) {
    try {
      DataOutput2 out = new DataOutput2();
      serializer.serialize(out, value);
      return out.copyBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public V decode(byte[] bytes) {
    try {
      return serializer.deserialize(new DataInput2.ByteArray(bytes), bytes.length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
