package io.tridex.cli.internal.query;

import static java.util.Objects.requireNonNull;

import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.Tuple;
import io.tridex.cli.internal.access.IndexRange;
import io.tridex.cli.internal.access.IndexRange.Bound;
import io.tridex.cli.internal.access.IndexRange.Relation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A range of an index that answers conditions: one, or in a composite index equalities on the
 * leading fields and perhaps any condition on the next.
 *
 * @param exact false if the range also has other records, so that the conditions must be checked
 */
record IndexUse(IndexRange range, List<Where> conditions, boolean exact) {
  /** Returns null if the index cannot answer {@code first}. It may take in some of the others. */
  static @Nullable IndexUse of(IndexInfo index, Where first, List<Where> others) {
    if (index.fields().isEmpty() || !index.fields().get(0).equals(first.field())) {
      return null;
    }
    IndexUse use =
        index.keyType().parts().isEmpty()
            ? single(index, first)
            : composite(index, first, first.negated() ? List.of() : others);
    // Taking away too many records cannot be put right afterwards.
    return use != null && (use.exact || !first.negated()) ? use : null;
  }

  boolean negated() {
    return conditions.get(0).negated();
  }

  int keys() {
    return range.bounds().stream().mapToInt(bound -> bound.keys().size()).sum();
  }

  private static @Nullable IndexUse single(IndexInfo index, Where where) {
    KeySpan span = KeySpan.of(where, index.keyType());
    return span == null
            || !(index.sorted() || span.bounds().isEmpty() || span.has(Relation.EQ, Relation.IN))
        ? null
        : new IndexUse(new IndexRange(index, span.bounds()), List.of(where), span.exact());
  }

  private static @Nullable IndexUse composite(IndexInfo index, Where first, List<Where> others) {
    List<KeyType<?>> parts = index.keyType().parts();
    KeySpan last = partSpan(first, parts.get(0));
    if (last == null || KeySpan.isDescending(index.keyType())) {
      return null;
    }
    List<Where> used = new ArrayList<>(List.of(first));
    List<Object> leading = new ArrayList<>();
    boolean exact = last.exact();
    while (last.isOneKey() && used.size() < parts.size()) {
      String field = index.fields().get(used.size());
      KeyType<?> type = parts.get(used.size());
      Where next =
          others.stream()
              .filter(one -> one.field().equals(field) && !one.negated())
              .filter(one -> partSpan(one, type) != null)
              .findFirst()
              .orElse(null);
      // An index pairs up the fields of one array, while each condition may pick its own element.
      if (next == null || used.stream().anyMatch(one -> root(one.field()).equals(root(field)))) {
        break;
      }
      leading.add(last.key());
      used.add(next);
      last = requireNonNull(partSpan(next, type));
      exact &= last.exact();
    }
    boolean wholeKeys = used.size() == parts.size() && last.has(Relation.EQ, Relation.IN);
    return index.sorted() || wholeKeys
        ? new IndexUse(new IndexRange(index, after(leading, last)), used, exact)
        : null;
  }

  private static String root(String field) {
    return field.split("\\.", 2)[0];
  }

  /** A prefix of a tuple is whole parts, and not the start of a text. */
  private static @Nullable KeySpan partSpan(Where where, KeyType<?> type) {
    return where.relation() == Relation.PREFIX ? null : KeySpan.of(where, type);
  }

  /** Returns the bounds of the tuples that have these parts and then one in the span. */
  private static List<Bound> after(List<Object> leading, KeySpan span) {
    List<Bound> bounds = new ArrayList<>();
    for (Bound bound : span.bounds()) {
      bounds.add(
          new Bound(
              bound.relation(), bound.keys().stream().map(key -> tuple(leading, key)).toList()));
    }
    if (!span.has(Relation.EQ, Relation.IN, Relation.GT, Relation.GE)) {
      // A record that lacks the field comes first.
      bounds.add(Bound.of(Relation.GT, tuple(leading, null)));
    }
    if (!span.has(Relation.EQ, Relation.IN, Relation.LT, Relation.LE) && !leading.isEmpty()) {
      bounds.add(Bound.of(Relation.LE, Tuple.of(leading.toArray())));
    }
    return bounds;
  }

  private static Object tuple(List<Object> leading, @Nullable Object last) {
    List<@Nullable Object> parts = new ArrayList<>(leading);
    parts.add(last);
    return Tuple.of(parts.toArray());
  }
}
