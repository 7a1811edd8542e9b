package io.tridex.internal.schema;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.internal.key.KeyEncodings;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.IndexKeys;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * The keys of a summing index, with the weight that a function or a JSON field gives the record.
 */
final class WeightedKeys implements KeySource {
  private final KeySource keys;
  private final ToLongFunction<Input> weight;
  private final List<String> fields;

  private WeightedKeys(KeySource keys, ToLongFunction<Input> weight, List<String> moreFields) {
    this.keys = keys;
    this.weight = weight;
    this.fields = Stream.concat(keys.fields().stream(), moreFields.stream()).toList();
  }

  static <V> KeySource byFunction(KeySource keys, Codec<V> codec, ToLongFunction<V> function) {
    return new WeightedKeys(keys, input -> function.applyAsLong(input.value(codec)), List.of());
  }

  static KeySource byField(KeySource keys, IndexDef index) {
    List<String> field = List.of(requireNonNull(index.summed()));
    IndexDef numbers =
        new IndexDef(0, index.name(), KeyEncodings.LONG.name(), false, false, field, 1, null);
    return new WeightedKeys(keys, new FieldKeys(numbers)::number, field);
  }

  @Override
  public List<byte[]> keys(Input input) {
    return keys.keys(input);
  }

  @Override
  public void addTo(IndexKeys out, IndexDef index, Input input) {
    int before = out.size();
    keys.addTo(out, index, input);
    // A record that a partial index leaves out need not have a weight.
    if (out.size() > before) {
      out.addWeight(index, weight(input));
    }
  }

  @Override
  public List<String> fields() {
    return fields;
  }

  @Override
  public long weight(Input input) {
    return weight.applyAsLong(input);
  }
}
