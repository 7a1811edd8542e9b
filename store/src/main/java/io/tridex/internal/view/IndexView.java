package io.tridex.internal.view;

import io.tridex.SortedView;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.query.Selection;
import io.tridex.internal.query.WindowIterator;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A range of a sorted index, which turns typed bounds into bounds on stored keys. */
final class IndexView<I, K, V> extends RangeView<K, V> implements SortedView<I, K, V> {
  private final KeyEncoding<I> type;

  IndexView(TableAccess<K, V> access, Selection selection, KeyEncoding<I> type) {
    super(access, selection);
    this.type = type;
  }

  private SortedView<I, K, V> with(Selection narrowed) {
    return new IndexView<>(access, narrowed, type);
  }

  /** Returns the least stored key that counts as equal to a bound. */
  private byte[] start(I bound) {
    return type.parts().isEmpty() ? type.encode(bound).clone() : type.encodePrefix(bound);
  }

  /** Returns the least stored key above all that count as equal to a bound. */
  private byte @Nullable [] end(I bound) {
    return type.parts().isEmpty()
        ? Selection.after(type.encode(bound))
        : Selection.afterPrefix(start(bound));
  }

  @Override
  public SortedView<I, K, V> reversed() {
    return with(selection.reversed());
  }

  @Override
  public SortedView<I, K, V> equalTo(I key) {
    return between(key, key);
  }

  @Override
  public SortedView<I, K, V> atLeast(I key) {
    return with(selection.from(start(key)));
  }

  @Override
  public SortedView<I, K, V> greaterThan(I key) {
    return with(selection.from(end(key)));
  }

  @Override
  public SortedView<I, K, V> atMost(I key) {
    return with(selection.below(end(key)));
  }

  @Override
  public SortedView<I, K, V> lessThan(I key) {
    return with(selection.below(start(key)));
  }

  @Override
  public SortedView<I, K, V> between(I from, I to) {
    return with(selection.from(start(from)).below(end(to)));
  }

  @Override
  public SortedView<I, K, V> startingWith(I prefix) {
    return startingWithBytes(type.encodePrefix(prefix).clone());
  }

  @Override
  public SortedView<I, K, V> startingWithText(I prefix) {
    return startingWithBytes(type.encodeTextPrefix(prefix).clone());
  }

  private SortedView<I, K, V> startingWithBytes(byte[] bytes) {
    return with(selection.from(bytes).below(Selection.afterPrefix(bytes)));
  }

  @Override
  public Stream<Map.Entry<I, Long>> counts() {
    return stream(
        WindowIterator.counts(access.source(), selection, null),
        count -> Map.entry(type.decode(count.getKey()), count.getValue()));
  }

  @Override
  public Stream<Map.Entry<I, Long>> counts(int parts) {
    if (type.parts().isEmpty()) {
      throw new IllegalArgumentException("counts(parts) needs tuple keys, not " + type);
    } else if (parts < 1 || parts > type.parts().size()) {
      throw new IllegalArgumentException(
          "Keys of type %s are counted by 1 to %d parts, not by %d"
              .formatted(type, type.parts().size(), parts));
    }
    return stream(
        WindowIterator.counts(access.source(), selection, key -> type.lengthOfParts(key, parts)),
        count -> Map.entry(type.decodeParts(count.getKey(), parts), count.getValue()));
  }
}
