package io.tridex.internal.codec;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.internal.json.Binding;
import io.tridex.internal.text.Json;
import io.tridex.internal.text.SharedFactory;
import java.lang.reflect.Type;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** Objects as JSON, as Jackson's data binding has them. What it encodes reads back the same. */
public final class JsonCodec<V> implements Codec<V>, SliceDecoder<V> {
  private final Binding binding;

  /** An application's mapper may write what is not JSON at all, such as a bare NaN. */
  private final boolean ownMapper;

  public JsonCodec(Type type, @Nullable JsonMapper mapper) {
    this.binding = Binding.of(requireNonNull(type, "type"), mapper, new SharedFactory());
    this.ownMapper = mapper == null;
  }

  public Binding binding() {
    return binding;
  }

  @Override
  public String name() {
    return Codec.JSON.name();
  }

  @Override
  public byte[] encode(V value) {
    byte[] json = binding.writeIfPlain(requireNonNull(value, "value"));
    if (json != null) {
      return json;
    }
    json = binding.write(value);
    if (ownMapper) {
      Json.checkWritten(json);
    } else {
      Json.check(json);
    }
    binding.checkReadsBack(value, json);
    return json;
  }

  @Override
  @SuppressWarnings("unchecked") // The binding is of the type V.
  public V decode(byte[] bytes) {
    return (V) binding.read(bytes, 0, bytes.length);
  }

  @Override
  @SuppressWarnings("unchecked") // The binding is of the type V.
  public V decode(byte[] bytes, int from, int length) {
    // An application's mapper may keep its input, to quote it in a message.
    return ownMapper
        ? (V) binding.read(bytes, from, length)
        : decode(Arrays.copyOfRange(bytes, from, from + length));
  }

  @Override
  public boolean cacheable() {
    return binding.isImmutable();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof JsonCodec<?> codec && binding.equals(codec.binding);
  }

  @Override
  public int hashCode() {
    return binding.hashCode();
  }
}
