package io.tridex.cli.internal.query;

import io.tridex.KeyType;
import io.tridex.cli.internal.access.IndexRange.Bound;
import io.tridex.cli.internal.access.IndexRange.Relation;
import io.tridex.cli.internal.text.KeyText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one type under which the values lie that meet a condition, negated or not.
 *
 * @param bounds in the order of the index; none for any value
 * @param exact false if values that do not meet it lie there too
 */
record KeySpan(List<Bound> bounds, boolean exact) {
  /** A longer text may be past the limit on index keys. */
  private static final int LONGEST_TEXT = 1000;

  /** Returns null if keys of this type cannot tell. */
  static @Nullable KeySpan of(Where where, KeyType<?> type) {
    List<KeySpan> spans = new ArrayList<>();
    for (Operand operand : where.operands()) {
      KeySpan span =
          operand.text().length() > LONGEST_TEXT
              ? null
              : ascending(where.relation(), operand, KeyText.baseName(type));
      if (span == null || (where.operands().size() > 1 && !span.isOneKey())) {
        return null;
      }
      spans.add(span);
    }
    boolean exact = spans.stream().allMatch(KeySpan::exact);
    if (spans.size() > 1) {
      List<Object> keys = spans.stream().map(KeySpan::key).toList();
      return new KeySpan(List.of(new Bound(Relation.IN, keys)), exact);
    }
    Stream<Bound> bounds = spans.stream().flatMap(span -> span.bounds.stream());
    return new KeySpan(
        (isDescending(type) ? bounds.map(KeySpan::mirrored) : bounds).toList(), exact);
  }

  static boolean isDescending(KeyType<?> type) {
    return type.name().startsWith("descending(");
  }

  boolean isOneKey() {
    return has(Relation.EQ);
  }

  Object key() {
    return bounds.get(0).keys().get(0);
  }

  boolean has(Relation... relations) {
    return bounds.stream().anyMatch(bound -> List.of(relations).contains(bound.relation()));
  }

  private static @Nullable KeySpan ascending(Relation relation, Operand operand, String type) {
    Object value = operand.value();
    return switch (operand.kind().name() + " in " + type) {
      case "TEXT in string",
          "TEXT in enum",
          "NUMBER in decimal",
          "BOOLEAN in boolean",
          "MOMENT in instant" ->
          one(relation, value, true);
      case "TEXT in string_ignore_case" ->
          relation == Relation.EQ || relation == Relation.PREFIX
              ? one(relation, value, false)
              : null;
      case "TEXT in uuid" ->
          relation == Relation.EQ ? parsed(relation, operand.text(), type, false) : null;
      case "NUMBER in int", "NUMBER in long" ->
          parsed(relation, whole(relation, (BigDecimal) value).toString(), type, true);
      // Rounding keeps the order, but gives near numbers one key.
      case "NUMBER in double" -> parsed(inclusive(relation), operand.text(), type, false);
      case "DAY in date" -> parsed(relation, operand.text(), type, true);
      case "DAY in instant" -> day(relation, (Instant) value);
      default -> null;
    };
  }

  /** Moves a bound to the whole number that lets the same whole numbers through. */
  private static BigDecimal whole(Relation relation, BigDecimal number) {
    return switch (relation) {
      case GT, LE -> number.setScale(0, RoundingMode.FLOOR);
      case GE, LT -> number.setScale(0, RoundingMode.CEILING);
      default -> number;
    };
  }

  private static KeySpan day(Relation relation, Instant start) {
    Instant end = start.plus(Duration.ofDays(1));
    return switch (relation) {
      case GT -> one(Relation.GE, end, true);
      case LE -> one(Relation.LT, end, true);
      case GE, LT -> one(relation, start, true);
      default ->
          new KeySpan(List.of(Bound.of(Relation.GE, start), Bound.of(Relation.LT, end)), true);
    };
  }

  private static @Nullable KeySpan parsed(
      Relation relation, String text, String type, boolean exact) {
    try {
      return one(relation, KeyType.named(type).parse(text), exact);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private static KeySpan one(Relation relation, Object key, boolean exact) {
    return new KeySpan(List.of(Bound.of(relation, key)), exact);
  }

  private static Relation inclusive(Relation relation) {
    return relation == Relation.GT ? Relation.GE : relation == Relation.LT ? Relation.LE : relation;
  }

  private static Bound mirrored(Bound bound) {
    Relation relation =
        switch (bound.relation()) {
          case GT -> Relation.LT;
          case GE -> Relation.LE;
          case LT -> Relation.GT;
          case LE -> Relation.GE;
          default -> bound.relation();
        };
    return new Bound(relation, bound.keys());
  }
}
