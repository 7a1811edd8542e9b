package io.tridex.cli.internal.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.cli.internal.text.KeyText;
import java.util.function.Function;

/** Keys as the server takes and gives them: bytes as they are, and every other type as its text. */
final class KeyBytes {
  private KeyBytes() {}

  /** The codec refuses half of a surrogate pair, which would else arrive as a question mark. */
  static byte[] of(KeyType<Object> type, Object key) {
    return key instanceof byte[] bytes ? bytes : Codec.STRING.encode(type.format(key));
  }

  static Function<byte[], Object> reader(KeyType<Object> type) {
    return KeyText.baseName(type).equals("bytes")
        ? bytes -> bytes
        : bytes -> type.parse(new String(bytes, UTF_8));
  }
}
