package io.tridex.internal.key;

import io.tridex.internal.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Parses the names of key types. */
final class KeyTypeNames {

  private final String text;
  private int at;

  private KeyTypeNames(String text) {
    this.text = text;
  }

  static KeyEncoding<?> parse(String name) {
    KeyEncoding.checkName(name);
    KeyTypeNames parser = new KeyTypeNames(name.toLowerCase(Locale.ROOT).replace(" ", ""));
    KeyEncoding<?> type = parser.type();
    if (parser.at < parser.text.length()) {
      throw parser.unknown();
    }
    return type;
  }

  private KeyEncoding<?> type() {
    if (take("descending(")) {
      return closed(type().descending());
    }
    if (take("tuple(")) {
      List<KeyEncoding<?>> parts = new ArrayList<>();
      do {
        parts.add(type());
      } while (take(","));
      return closed(new TupleKey(List.copyOf(parts)));
    }
    int start = at;
    while (at < text.length() && "(),".indexOf(text.charAt(at)) < 0) {
      at++;
    }
    String word = text.substring(start, at);
    for (KeyEncoding<?> type : KeyEncodings.SIMPLE) {
      if (type.name().equals(word)) {
        return type;
      }
    }
    if (word.equals(KeyEncodings.ENUM_NAMES.name())) {
      return KeyEncodings.ENUM_NAMES;
    }
    throw unknown();
  }

  private KeyEncoding<?> closed(KeyEncoding<?> type) {
    if (!take(")")) {
      throw unknown();
    }
    return type;
  }

  private boolean take(String token) {
    boolean found = text.startsWith(token, at);
    at += found ? token.length() : 0;
    return found;
  }

  private IllegalArgumentException unknown() {
    return new IllegalArgumentException(
        Names.quote(text)
            + " is not a key type; the types are "
            + KeyEncodings.SIMPLE.stream().map(KeyEncoding::name).collect(Collectors.joining(", "))
            + ", tuple(A,B,...) and descending(A)");
  }
}
