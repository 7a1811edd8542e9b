package io.tridex.internal.schema;

import static java.util.Objects.requireNonNull;

import io.tridex.Tuple;
import io.tridex.internal.host.Preload;
import io.tridex.internal.json.FieldScan;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.key.KeyEncodings;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.IndexKeys;
import io.tridex.internal.text.FieldContent;
import io.tridex.internal.text.Json;
import java.lang.invoke.MethodHandles;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys of an index over JSON fields. It needs only the stored definition. */
final class FieldKeys implements KeySource {
  static {
    Preload.classes(MethodHandles.lookup(), List.of(FieldScan.class));
  }

  private final IndexDef index;
  private final KeyEncoding<Object> type;

  /** Whether a key is the UTF-8 of its field. */
  private final boolean isText;

  FieldKeys(IndexDef index) {
    this(index, KeyEncodings.named(index.keyType()));
  }

  /** Takes the type as it was declared, which unlike its name knows the constants of an enum. */
  FieldKeys(IndexDef index, KeyEncoding<?> declared) {
    this.index = index;
    this.type = declared.erased();
    this.isText = type.equals(KeyEncodings.STRING.erased());
  }

  @Override
  public List<String> fields() {
    return index.fields();
  }

  @Override
  public void addTo(IndexKeys out, IndexDef stored, Input input) {
    FieldScan scan = input.fields();
    int hit =
        scan == null || !type.parts().isEmpty()
            ? FieldScan.SEVERAL
            : scan.only(scan.numberOf(fields().get(0)));
    if (hit == FieldScan.SEVERAL) {
      out.add(stored, keys(input));
    } else if (hit != FieldScan.NONE) {
      out.add(stored, key(requireNonNull(scan), input.bytes(), hit));
    }
  }

  private byte[] key(FieldScan scan, byte[] json, int hit) {
    byte[] text = isText ? scan.utf8(json, hit) : null;
    return text != null ? text : type.encode(value(scan, json, hit, 0, type));
  }

  @Override
  public List<byte[]> keys(Input input) {
    List<KeyEncoding<?>> parts = type.parts();
    if (parts.isEmpty()) {
      return KeySource.encode(index.name(), type, values(input, 0, type));
    }
    List<List<Object>> values = new ArrayList<>(parts.size());
    int arrays = 0;
    int count = 0;
    for (int i = 0; i < parts.size(); i++) {
      List<Object> part = values(input, i, parts.get(i));
      values.add(part);
      arrays += part.size() > 1 ? 1 : 0;
      count = Math.max(count, part.size());
    }
    if (arrays > 1) {
      FieldTuples tuples =
          new FieldTuples(index, parts, (text, field) -> parse(text, field, parts.get(field)));
      return KeySource.encode(index.name(), type, tuples.of(input.bytes()));
    }
    // A field's only value goes with all of the other's, even if it comes from one element of the
    // same array. Stored indexes have these keys.
    List<Object> tuples = new ArrayList<>(count);
    for (int element = 0; element < count; element++) {
      @Nullable Object[] tuple = new Object[parts.size()];
      for (int i = 0; i < tuple.length; i++) {
        List<Object> part = values.get(i);
        tuple[i] = part.isEmpty() ? null : part.get(part.size() == 1 ? 0 : element);
      }
      tuples.add(Tuple.of(tuple));
    }
    return KeySource.encode(index.name(), type, tuples);
  }

  /** Returns the number in the one field of an index of longs, or 0 if the record has none. */
  long number(Input input) {
    List<Object> values;
    try {
      values = values(input, 0, type);
    } catch (IllegalArgumentException e) {
      boolean object = FieldContent.of(input.bytes(), fields().get(0)) == FieldContent.Blank.OBJECT;
      throw object ? notOneNumber("an object") : e;
    }
    if (values.size() > 1) {
      throw notOneNumber(String.valueOf(values.size()));
    }
    return values.isEmpty() ? 0 : (Long) values.get(0);
  }

  private IllegalArgumentException notOneNumber(String found) {
    return new IllegalArgumentException(
        "Index '%s' sums the field '%s', which must hold one whole number and not %s"
            .formatted(index.name(), fields().get(0), found));
  }

  private List<Object> values(Input input, int field, KeyEncoding<?> fieldType) {
    List<Object> values = new ArrayList<>(1);
    FieldScan scan = input.fields();
    if (scan == null) {
      for (String text : Json.field(input.bytes(), fields().get(field))) {
        values.add(parse(text, field, fieldType));
      }
    } else {
      int path = scan.numberOf(fields().get(field));
      for (int hit = scan.next(path, FieldScan.NONE); hit >= 0; hit = scan.next(path, hit)) {
        values.add(value(scan, input.bytes(), hit, field, fieldType));
      }
    }
    return values;
  }

  /** Returns what parsing the hit's text gives, for the commonest types without the text. */
  private Object value(FieldScan scan, byte[] json, int hit, int field, KeyEncoding<?> fieldType) {
    if (fieldType.javaType() == Long.class && scan.isWhole(json, hit)) {
      return scan.whole(json, hit);
    }
    Instant instant = fieldType.javaType() == Instant.class ? scan.instant(json, hit) : null;
    return instant != null ? instant : parse(scan.text(json, hit), field, fieldType);
  }

  private Object parse(String text, int field, KeyEncoding<?> fieldType) {
    try {
      return fieldType.parse(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "The field '%s' does not fit index '%s': %s"
              .formatted(fields().get(field), index.name(), e.getMessage()),
          e);
    }
  }
}
