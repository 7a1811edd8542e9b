package io.tridex.internal.schema;

import io.tridex.Tuple;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Limits;
import io.tridex.internal.text.FieldContent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a record in which several fields of a composite index have several values. Fields
 * inside the same array pair up element by element, and separate arrays give every combination.
 *
 * <p>A few kilobytes can stand for billions of keys. So they are first described and measured, in
 * room proportional to the value, and made one at a time if they are within the limit.
 */
final class FieldTuples {
  /** Writes some of the parts of the nth of some tuples. */
  private interface Filler {
    void fill(int n, @Nullable Object[] tuple);
  }

  /** Tuples that are yet to be made, whose parts take at least {@code bytes} in all. */
  private record Some(int count, long bytes, Filler filler) {}

  private record Part(int field, FieldContent content) {}

  private final IndexDef index;
  private final List<KeyEncoding<?>> types;
  private final BiFunction<String, Integer, Object> parser;

  /** Takes what makes a part from the text and the number of its field. */
  FieldTuples(
      IndexDef index, List<KeyEncoding<?>> types, BiFunction<String, Integer, Object> parser) {
    this.index = index;
    this.types = types;
    this.parser = parser;
  }

  /** Takes JSON in which none of the fields holds an object. */
  Iterable<Object> of(byte[] json) {
    List<Part> parts = new ArrayList<>();
    for (String field : index.fields()) {
      parts.add(new Part(parts.size(), FieldContent.of(json, field)));
    }
    Some all = combined(parts);
    return () -> IntStream.range(0, all.count).mapToObj(n -> tuple(all, n)).iterator();
  }

  private Object tuple(Some all, int n) {
    @Nullable Object[] tuple = new Object[types.size()];
    all.filler.fill(n, tuple);
    return Tuple.of(tuple);
  }

  /** A field without a value leaves its part null. */
  private Some combined(List<Part> parts) {
    Some all = new Some(1, 0, (n, tuple) -> {});
    Map<Long, List<Part>> byArray = new TreeMap<>();
    for (Part part : parts) {
      if (part.content instanceof FieldContent.Scalar scalar) {
        Object value = parser.apply(scalar.text(), part.field);
        int bytes = types.get(part.field).erased().encode(value).length;
        all = product(all, new Some(1, bytes, (n, tuple) -> tuple[part.field] = value));
      } else if (part.content instanceof FieldContent.Elements array) {
        byArray.computeIfAbsent(array.offset(), offset -> new ArrayList<>()).add(part);
      }
    }
    for (List<Part> together : byArray.values()) {
      all = product(all, paired(together));
    }
    return all;
  }

  private Some product(Some left, Some right) {
    return checked(
        (long) left.count * right.count,
        left.bytes * right.count + right.bytes * left.count,
        (n, tuple) -> {
          left.filler.fill(n / right.count, tuple);
          right.filler.fill(n % right.count, tuple);
        });
  }

  /** Takes parts that lead through one array. An element with none of them gives no tuple. */
  private Some paired(List<Part> together) {
    int length = elements(together.get(0)).size();
    List<Filler> fillers = new ArrayList<>();
    int[] starts = new int[length];
    Filler filler =
        (n, tuple) -> {
          int found = Arrays.binarySearch(starts, 0, fillers.size(), n);
          int element = found >= 0 ? found : -found - 2;
          fillers.get(element).fill(n - starts[element], tuple);
        };
    Some all = new Some(0, 0, filler);
    for (int i = 0; i < length; i++) {
      List<Part> parts = new ArrayList<>();
      for (Part part : together) {
        FieldContent element = elements(part).get(i);
        if (!(element instanceof FieldContent.Blank)) {
          parts.add(new Part(part.field, element));
        }
      }
      if (!parts.isEmpty()) {
        Some more = combined(parts);
        starts[fillers.size()] = all.count;
        fillers.add(more.filler);
        all = checked((long) all.count + more.count, all.bytes + more.bytes, filler);
      }
    }
    return all;
  }

  private static List<FieldContent> elements(Part part) {
    return ((FieldContent.Elements) part.content).all();
  }

  /** Every step only adds to the list, so the first that is too large settles it. */
  private Some checked(long count, long bytes, Filler filler) {
    long total = bytes + count * (KeySource.BYTES_PER_KEY + types.size());
    if (total > Limits.INDEX_KEYS_OF_RECORD) {
      Limits.check(
          "The arrays in the fields %s give index '%s' %d keys or more, a list that"
              .formatted(index.fields(), index.name(), count),
          total,
          Limits.INDEX_KEYS_OF_RECORD);
    }
    return new Some((int) count, bytes, filler);
  }
}
