package io.tridex.cli.internal.access;

import io.tridex.IndexInfo;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which records of a table are read, and in which order. Skip and limit apply last.
 *
 * @param order null for all records in insertion order
 * @param within ranges that a record must be in
 * @param without ranges that it must not be in
 * @param filter what its value must pass, or null
 */
public record Pick(
    @Nullable IndexRange order,
    boolean reversed,
    List<IndexRange> within,
    List<IndexRange> without,
    @Nullable Predicate<byte[]> filter,
    long skip,
    long limit) {
  public static final Pick ALL =
      new Pick(null, false, List.of(), List.of(), null, 0, Long.MAX_VALUE);

  public Pick window(long skip, long limit) {
    return new Pick(order, reversed, within, without, filter, skip, limit);
  }

  /** Returns the part that indexes alone can answer. */
  public Pick indexed() {
    return filter == null
        ? this
        : new Pick(order, reversed, within, without, null, 0, Long.MAX_VALUE);
  }

  /** Returns the index whose weights {@link Records#sum} adds, or null if there is none. */
  public @Nullable IndexInfo weights() {
    return Stream.concat(Stream.ofNullable(order), within.stream())
        .map(IndexRange::index)
        .filter(IndexInfo::summing)
        .findFirst()
        .orElse(null);
  }
}
