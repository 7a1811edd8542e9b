package io.tridex.internal.schema;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.IndexKeys;
import java.util.Collections;
import java.util.List;

/** The keys of an index that the application's function defines. */
final class FunctionKeys<V, I> implements KeySource {
  private final Codec<V> codec;
  private final IndexSpec<V, I> spec;

  FunctionKeys(Codec<V> codec, IndexSpec<V, I> spec) {
    this.codec = codec;
    this.spec = spec;
  }

  @Override
  public List<byte[]> keys(Input input) {
    V value = input.value(codec);
    Iterable<I> keys =
        spec.key() != null
            ? Collections.singletonList(spec.key().apply(value))
            : requireNonNull(spec.keys()).apply(value);
    return keys == null ? List.of() : KeySource.encode(spec.name(), spec.type(), keys);
  }

  @Override
  public void addTo(IndexKeys out, IndexDef index, Input input) {
    if (spec.key() == null) {
      out.add(index, keys(input));
      return;
    }
    I key = spec.key().apply(input.value(codec));
    if (key != null) {
      out.add(index, spec.type().encode(key));
    }
  }
}
