package io.tridex.internal.schema;

import io.tridex.Tuple;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.key.KeyEncodings;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.text.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The keys of an index over JSON fields. It needs only the stored definition. */
final class FieldKeys implements KeySource {
  private final IndexDef index;
  private final KeyEncoding<Object> type;

  FieldKeys(IndexDef index) {
    this.index = index;
    this.type = KeyEncodings.named(index.keyType());
  }

  @Override
  public List<byte[]> keys(Input input) {
    List<KeyEncoding<?>> parts = type.parts();
    if (parts.isEmpty()) {
      return KeySource.encode(index.name(), type, values(input, 0, type));
    }
    List<List<Object>> values =
        IntStream.range(0, parts.size()).mapToObj(i -> values(input, i, parts.get(i))).toList();
    if (values.stream().filter(part -> part.size() > 1).count() > 1) {
      throw new IllegalArgumentException(
          "Index '%s' can take an array in only one of the fields %s"
              .formatted(index.name(), index.fields()));
    }
    List<Object> tuples = new ArrayList<>();
    int count = values.stream().mapToInt(List::size).max().orElse(0);
    for (int i = 0; i < count; i++) {
      int element = i;
      tuples.add(
          Tuple.of(
              values.stream()
                  .map(part -> part.isEmpty() ? null : part.get(part.size() == 1 ? 0 : element))
                  .toArray()));
    }
    return KeySource.encode(index.name(), type, tuples);
  }

  private List<Object> values(Input input, int field, KeyEncoding<?> fieldType) {
    String path = index.fields().get(field);
    List<Object> values = new ArrayList<>(1);
    for (String text : Json.field(input.bytes(), path)) {
      try {
        values.add(fieldType.parse(text));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "The field '%s' does not fit index '%s': %s"
                .formatted(path, index.name(), e.getMessage()),
            e);
      }
    }
    return values;
  }
}
