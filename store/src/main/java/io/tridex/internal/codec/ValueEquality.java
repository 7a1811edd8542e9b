package io.tridex.internal.codec;

import io.tridex.Codec;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Compares what a map view read with what a caller holds. Each read makes a new copy, so arrays and
 * classes without {@code equals} would never match, and a compare-and-set loop would never end.
 * Those are compared by their stored bytes.
 */
public final class ValueEquality {
  private ValueEquality() {}

  public static <V> boolean same(Codec<V> codec, V stored, @Nullable Object other) {
    if (Objects.deepEquals(stored, other)) {
      return true;
    } else if (other == null || other.getClass() != stored.getClass() || hasEquals(codec, stored)) {
      return false;
    }
    @SuppressWarnings("unchecked") // It has the class of a V.
    V value = (V) other;
    return Arrays.equals(bytes(codec, stored), bytes(codec, value));
  }

  public static <V> boolean isAmong(Codec<V> codec, V stored, Collection<?> others) {
    return hasEquals(codec, stored)
        ? others.contains(stored)
        : others.stream().anyMatch(other -> same(codec, stored, other));
  }

  /** Hashes an array by its contents and anything else as usual. */
  public static int hash(Object value) {
    return Arrays.deepHashCode(new Object[] {value}) - 31;
  }

  /** Nothing is being stored, so a value that a write would refuse is compared all the same. */
  private static <V> byte[] bytes(Codec<V> codec, V value) {
    return codec instanceof JsonCodec<V> json ? json.binding().write(value) : codec.encode(value);
  }

  private static <V> boolean hasEquals(Codec<V> codec, V value) {
    return !value.getClass().isArray()
        && (codec instanceof PlainCodec || value.equals(codec.decode(bytes(codec, value).clone())));
  }
}
