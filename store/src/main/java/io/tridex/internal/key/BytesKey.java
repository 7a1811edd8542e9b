package io.tridex.internal.key;

import io.tridex.internal.text.CaseFold;
import io.tridex.internal.text.Utf8;
import java.util.Base64;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The key types that are a run of bytes. Alone they are stored bare; as a part, with a terminator.
 */
final class BytesKey<K> extends KeyEncoding<K> {
  private final Function<K, byte[]> toBytes;
  private final Function<byte[], K> fromBytes;
  private final Function<String, K> parser;
  private final @Nullable KeyEncoding<K> spelled;

  private BytesKey(
      String name,
      Class<K> type,
      Function<K, byte[]> toBytes,
      Function<byte[], K> fromBytes,
      Function<String, K> parser,
      @Nullable KeyEncoding<K> spelled) {
    super(name, type);
    this.toBytes = toBytes;
    this.fromBytes = fromBytes;
    this.parser = parser;
    this.spelled = spelled;
  }

  static KeyEncoding<String> string() {
    return new BytesKey<>("string", String.class, Utf8::encode, Utf8::decode, text -> text, null);
  }

  static KeyEncoding<String> stringIgnoreCase() {
    return new BytesKey<>(
        "string_ignore_case",
        String.class,
        text -> Utf8.encode(CaseFold.of(text)),
        Utf8::decode,
        text -> text,
        string());
  }

  static KeyEncoding<byte[]> bytes() {
    return new BytesKey<>(
        "bytes",
        byte[].class,
        bytes -> bytes,
        bytes -> bytes,
        text -> Base64.getDecoder().decode(text),
        null);
  }

  @Override
  public String format(K key) {
    return key instanceof byte[] bytes
        ? Base64.getEncoder().encodeToString(bytes)
        : super.format(key);
  }

  @Override
  K fromText(String text) {
    return parser.apply(text);
  }

  @Override
  void write(K key, KeyWriter out) {
    out.terminated(toBytes.apply(key));
  }

  @Override
  K read(KeyReader in) {
    return fromBytes.apply(in.terminated());
  }

  @Override
  void writePrefix(K prefix, KeyWriter out) {
    out.escaped(toBytes.apply(prefix));
  }

  @Override
  public byte[] encode(K key) {
    return toBytes.apply(checked(key));
  }

  @Override
  public K decode(byte[] bytes) {
    return fromBytes.apply(bytes);
  }

  @Override
  public byte[] encodePrefix(K prefix) {
    return encode(prefix);
  }

  @Override
  public KeyEncoding<K> spelled() {
    return spelled == null ? this : spelled;
  }
}
