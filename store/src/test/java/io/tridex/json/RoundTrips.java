package io.tridex.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;

/** The two outcomes that a write may have. */
final class RoundTrips {
  private RoundTrips() {}

  @SuppressWarnings("unchecked")
  static <V> Codec<V> codecOf(V value) {
    return Codec.json((Class<V>) value.getClass());
  }

  static <V> V copy(V value) {
    Codec<V> codec = codecOf(value);
    return codec.decode(codec.encode(value));
  }

  static <V> V read(Codec<V> codec, String json) {
    return codec.decode(json.replace('\'', '"').getBytes(UTF_8));
  }

  /** Takes JSON with single quotes. */
  static <V> void assertStored(Codec<V> codec, V value, String json) {
    assertThat(new String(codec.encode(value), UTF_8)).isEqualTo(json.replace('\'', '"'));
    assertThat(read(codec, json)).isEqualTo(value);
  }

  static <V> void assertStored(V value, String json) {
    assertStored(codecOf(value), value, json);
  }

  static <V> void assertRefused(V value, String... message) {
    assertRefusedBy(codecOf(value), value, message);
  }

  static <V> void assertRefusedBy(Codec<V> codec, V value, String... message) {
    try (Store store = Store.inMemory()) {
      Table<Long, V> table = store.table("t", KeyType.LONG, codec);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> table.put(1L, value))
          .withMessageContainingAll(message);
      assertThat(table.size()).isZero();
    }
  }
}
