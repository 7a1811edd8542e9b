package io.tridex.internal.json;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A {@code List} or a {@code Set}, which read back as an {@code ArrayList} and a {@code HashSet}.
 */
final class CollectionForm extends Form {
  private final Class<?> type;
  private final Form element;

  /** For a set of constants, which reads back as an {@code EnumSet} and so holds no null. */
  private final @Nullable EnumForm constants;

  CollectionForm(Class<?> type, Form element) {
    this.type = type;
    this.element = element;
    this.constants = type == Set.class && element instanceof EnumForm form ? form : null;
  }

  @Override
  int end(byte[] json, int from, int limit, int depth) {
    if (json[from] != '[' || from + 1 == limit || depth == DEEPEST) {
      return SURPRISE;
    } else if (json[from + 1] == ']') {
      return from + 2;
    }
    int at = from;
    do {
      boolean barred = constants != null && at + 1 < limit && json[at + 1] == 'n';
      at = barred ? SURPRISE : element.endOrNull(json, at + 1, limit, depth + 1);
      if (at == SURPRISE || at == limit) {
        return SURPRISE;
      }
    } while (json[at] == ',');
    return json[at] == ']' ? at + 1 : SURPRISE;
  }

  @Override
  Object value(byte[] json, int from, int to) {
    Collection<@Nullable Object> all =
        constants != null
            ? constants.newSet()
            : type == List.class ? new ArrayList<>() : new HashSet<>();
    for (int at = from + 1; at < to - 1; ) {
      int end = element.endOrNull(json, at, to, 0);
      all.add(element.valueOrNull(json, at, end));
      at = end + 1;
    }
    return all;
  }

  @Override
  boolean write(Object value, JsonOutput out, int depth) {
    // Jackson asks a collection's own class, and one of the application's may have annotations.
    if (!type.isInstance(value) || !Classes.isJdk(value.getClass()) || depth == DEEPEST) {
      return false;
    }
    out.ascii('[');
    boolean first = true;
    for (Object next : (Collection<?>) value) {
      if (!first) {
        out.ascii(',');
      }
      first = false;
      if (out.isOverlong()
          || (next == null && constants != null)
          || !element.writeOrNull(next, out, depth + 1)) {
        return false;
      }
    }
    out.ascii(']');
    return true;
  }

  @Override
  boolean same(Object value, Object copy) {
    if (copy instanceof Set<?> set) {
      // By the copy's equality: the value may have another, by a comparator.
      return set.equals(value);
    } else if (!(value instanceof List<?>)) {
      return false;
    }
    Iterator<?> copies = ((List<?>) copy).iterator();
    for (Object next : (List<?>) value) {
      if (!copies.hasNext() || !element.sameOrNull(next, copies.next())) {
        return false;
      }
    }
    return !copies.hasNext();
  }

  @Override
  boolean has(String path) {
    return element.has(path);
  }
}
