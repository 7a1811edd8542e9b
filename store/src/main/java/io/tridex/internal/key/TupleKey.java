package io.tridex.internal.key;

import io.tridex.Tuple;
import io.tridex.internal.text.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Composite keys: for each part a byte that tells whether it is null, then the part. */
final class TupleKey extends KeyEncoding<Tuple> {
  private static final int MOST_PARTS = 64;

  private final List<KeyEncoding<?>> parts;

  TupleKey(List<KeyEncoding<?>> parts) {
    super(
        parts.stream().map(KeyEncoding::name).collect(Collectors.joining(",", "tuple(", ")")),
        Tuple.class);
    if (parts.isEmpty() || parts.size() > MOST_PARTS) {
      throw new IllegalArgumentException(
          "A tuple has 1 to " + MOST_PARTS + " parts, not " + parts.size());
    }

    this.parts = parts;
  }

  @Override
  public List<KeyEncoding<?>> parts() {
    return parts;
  }

  @Override
  public String format(Tuple key) {
    checkSize(key.size(), 0);
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < key.size(); i++) {
      Object part = key.get(i);
      String text = part == null ? "null" : format(parts.get(i), part);
      boolean bare =
          part == null
              || part instanceof Tuple
              || part instanceof Boolean
              || (part instanceof Number
                  && !(part instanceof Double number && !Double.isFinite(number)));
      texts.add(bare ? text : Json.quote(text));
    }
    return "[" + String.join(",", texts) + "]";
  }

  private static <P> String format(KeyEncoding<P> type, Object part) {
    return type.format(checked(type, part));
  }

  @Override
  Tuple fromText(String array) {
    List<@Nullable String> texts = Json.elements(array);
    checkSize(texts.size(), 0);
    @Nullable Object[] values = new Object[texts.size()];
    for (int i = 0; i < values.length; i++) {
      String text = texts.get(i);
      values[i] = text == null ? null : parts.get(i).parse(text);
    }
    return Tuple.of(values);
  }

  @Override
  void write(Tuple key, KeyWriter out) {
    checkSize(key.size(), parts.size());
    writePrefix(key, out);
  }

  @Override
  void writePrefix(Tuple prefix, KeyWriter out) {
    checkSize(prefix.size(), 0);
    writeParts(prefix, prefix.size(), out);
  }

  @Override
  void writeTextPrefix(Tuple prefix, KeyWriter out) {
    checkSize(prefix.size(), 0);
    int last = prefix.size() - 1;
    Object text = last < 0 ? null : prefix.get(last);
    if (text == null) {
      throw new IllegalArgumentException(
          "startingWithText needs a last part that is not null, and was given " + prefix);
    }
    writeParts(prefix, last, out);
    out.int8(1);
    writeTextPrefix(parts.get(last), text, out);
  }

  private static <P> void writeTextPrefix(KeyEncoding<P> type, Object part, KeyWriter out) {
    type.writeTextPrefix(checked(type, part), out);
  }

  private void writeParts(Tuple prefix, int count, KeyWriter out) {
    for (int i = 0; i < count; i++) {
      Object part = prefix.get(i);
      out.int8(part == null ? 0 : 1);
      if (part != null) {
        write(parts.get(i), part, out);
      }
    }
  }

  private static <P> void write(KeyEncoding<P> type, Object part, KeyWriter out) {
    type.write(checked(type, part), out);
  }

  /**
   * {@code Tuple.of(1)} holds an Integer, where a method that takes a long would have widened it.
   */
  private static <P> P checked(KeyEncoding<P> type, Object part) {
    if (type.javaType() == Long.class
        && (part instanceof Integer || part instanceof Short || part instanceof Byte)) {
      return type.checked(((Number) part).longValue());
    }
    return type.checked(part);
  }

  @Override
  Tuple read(KeyReader in) {
    return readParts(in, parts.size());
  }

  @Override
  Tuple readParts(KeyReader in, int count) {
    @Nullable Object[] values = new Object[count];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.int8() == 0 ? null : parts.get(i).read(in);
    }
    return Tuple.of(values);
  }

  @Override
  public KeyEncoding<Tuple> spelled() {
    return new TupleKey(parts.stream().<KeyEncoding<?>>map(KeyEncoding::spelled).toList());
  }

  private void checkSize(int size, int least) {
    if (size < least || size > parts.size()) {
      throw new IllegalArgumentException(
          "A key of type %s has %d parts, not %d".formatted(name(), parts.size(), size));
    }
  }
}
