package io.tridex.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An enum's constants, by name. */
final class EnumForm extends Form {
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Constant(Object value, byte[] json) {}

  private final Class<?> type;

  /**
   * By the hash of the JSON, with linear probing. Made at first use, since the enum's own
   * initializer may be what asks for the codec.
   */
  private volatile @Nullable Constant @Nullable [] table;

  EnumForm(Class<?> type) {
    this.type = type;
  }

  @Override
  int end(byte[] json, int at, int limit, int depth) {
    int end = Tokens.stringEnd(json, at, limit);
    return end != SURPRISE && find(json, at, end) != null ? end : SURPRISE;
  }

  @Override
  Object value(byte[] json, int from, int to) {
    return requireNonNull(find(json, from, to));
  }

  @Override
  boolean write(Object value, JsonOutput out, int depth) {
    return value instanceof Enum<?> constant
        && constant.getDeclaringClass() == type
        && out.string(constant.name());
  }

  @SuppressWarnings("unchecked") // The type is an enum, and only its constants are added.
  <E extends Enum<E>> Set<@Nullable Object> newSet() {
    return (Set<@Nullable Object>) (Set<?>) EnumSet.noneOf((Class<E>) type);
  }

  private @Nullable Object find(byte[] json, int from, int to) {
    @Nullable Constant[] slots = table;
    if (slots == null) {
      slots = newTable();
    }
    for (int slot = hash(json, from, to); ; slot++) {
      Constant constant = slots[slot & (slots.length - 1)];
      if (constant == null) {
        return null;
      } else if (Tokens.startsWith(json, from, to, constant.json)) {
        return constant.value;
      }
    }
  }

  private @Nullable Constant[] newTable() {
    Object[] values = type.getEnumConstants();
    if (values == null) {
      // The initializer is still running, on this thread.
      return new Constant[1];
    }
    @Nullable Constant[] slots = new Constant[4 * Integer.highestOneBit(values.length + 1)];
    for (Object value : values) {
      byte[] json = ('"' + ((Enum<?>) value).name() + '"').getBytes(UTF_8);
      int slot = hash(json, 0, json.length);
      while (slots[slot & (slots.length - 1)] != null) {
        slot++;
      }
      slots[slot & (slots.length - 1)] = new Constant(value, json);
    }
    table = slots;
    return slots;
  }

  private static int hash(byte[] json, int from, int to) {
    int sample = json[from + 1] << 24 ^ json[from + (to - from) / 2] << 16 ^ json[to - 2] << 8;
    return ((sample ^ (to - from)) * 0x9E3779B9) >>> 18;
  }
}
