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
    return type.format(type.checked(part));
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
    for (int i = 0; i < prefix.size(); i++) {
      Object part = prefix.get(i);
      out.int8(part == null ? 0 : 1);
      if (part != null) {
        write(parts.get(i), part, out);
      }
    }
  }

  private static <P> void write(KeyEncoding<P> type, Object part, KeyWriter out) {
    type.write(type.checked(part), out);
  }

  @Override
  Tuple read(KeyReader in) {
    @Nullable Object[] values = new Object[parts.size()];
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
