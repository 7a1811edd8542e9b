package io.tridex.internal.json;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A {@code Map} with strings for keys, which reads back as a {@code LinkedHashMap}. */
final class MapForm extends Form {
  private final Form values;

  MapForm(Form values) {
    this.values = values;
  }

  @Override
  int end(byte[] json, int from, int limit, int depth) {
    if (json[from] != '{' || from + 1 == limit || depth == DEEPEST) {
      return SURPRISE;
    } else if (json[from + 1] == '}') {
      return from + 2;
    }
    int at = from;
    do {
      int colon = at + 1 == limit ? SURPRISE : Tokens.stringEnd(json, at + 1, limit);
      if (colon == SURPRISE || colon == limit || json[colon] != ':' || colon - at > LONGEST_NAME) {
        return SURPRISE;
      }
      at = values.endOrNull(json, colon + 1, limit, depth + 1);
      if (at == SURPRISE || at == limit) {
        return SURPRISE;
      }
    } while (json[at] == ',');
    return json[at] == '}' ? at + 1 : SURPRISE;
  }

  @Override
  Object value(byte[] json, int from, int to) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (int at = from + 1; at < to - 1; ) {
      int colon = Tokens.stringEnd(json, at, to);
      int end = values.endOrNull(json, colon + 1, to, 0);
      map.put(Tokens.string(json, at, colon), values.valueOrNull(json, colon + 1, end));
      at = end + 1;
    }
    return map;
  }

  @Override
  boolean write(Object value, JsonOutput out, int depth) {
    if (!(value instanceof Map<?, ?> map) || !Classes.isJdk(map.getClass()) || depth == DEEPEST) {
      return false;
    }
    out.ascii('{');
    boolean first = true;
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      int before = out.size();
      if (!first) {
        out.ascii(',');
      }
      first = false;
      if (!(entry.getKey() instanceof String key)
          || !out.string(key)
          || out.size() - before >= LONGEST_NAME) {
        return false;
      }
      out.ascii(':');
      if (!values.writeOrNull(entry.getValue(), out, depth + 1)) {
        return false;
      }
    }
    out.ascii('}');
    return true;
  }

  @Override
  boolean same(Object value, Object copy) {
    if (!(value instanceof Map<?, ?> map) || map.size() != ((Map<?, ?>) copy).size()) {
      return false;
    }
    Iterator<? extends Map.Entry<?, ?>> copies = ((Map<?, ?>) copy).entrySet().iterator();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      Map.Entry<?, ?> other = copies.hasNext() ? copies.next() : null;
      if (other == null
          || !other.getKey().equals(entry.getKey())
          || !values.sameOrNull(entry.getValue(), other.getValue())) {
        return false;
      }
    }
    return true;
  }

  @Override
  boolean has(String path) {
    return true;
  }
}
