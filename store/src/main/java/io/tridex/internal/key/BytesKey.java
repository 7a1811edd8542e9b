package io.tridex.internal.key;

import io.tridex.internal.text.CaseFold;
import io.tridex.internal.text.Utf8;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * The key types that are a run of bytes. Alone they are stored bare; as a part, with a terminator.
 */
final class BytesKey<K> extends KeyEncoding<K> {
  /** For text whose letter case is dropped, the type that keeps it. */
  private final @Nullable KeyEncoding<K> spelled;

  /** The type is {@code String} or {@code byte[]}. */
  BytesKey(String name, Class<K> type, @Nullable KeyEncoding<K> spelled) {
    super(name, type);
    this.spelled = spelled;
  }

  private byte[] toBytes(K key) {
    if (key instanceof String text) {
      return Utf8.encode(spelled == null ? text : CaseFold.of(text));
    }
    return (byte[]) key;
  }

  @Override
  public String format(K key) {
    return key instanceof byte[] bytes
        ? Base64.getEncoder().encodeToString(bytes)
        : super.format(key);
  }

  @Override
  K fromText(String text) {
    return javaType().cast(javaType() == String.class ? text : Base64.getDecoder().decode(text));
  }

  @Override
  void write(K key, KeyWriter out) {
    out.terminated(toBytes(key));
  }

  @Override
  K read(KeyReader in) {
    return decode(in.terminated());
  }

  @Override
  void writePrefix(K prefix, KeyWriter out) {
    out.escaped(toBytes(prefix));
  }

  @Override
  void writeTextPrefix(K prefix, KeyWriter out) {
    writePrefix(prefix, out);
  }

  @Override
  public byte[] encodeTextPrefix(K prefix) {
    return encode(prefix);
  }

  @Override
  public byte[] encode(K key) {
    return toBytes(checked(key));
  }

  @Override
  public K decode(byte[] bytes) {
    return javaType().cast(javaType() == String.class ? Utf8.decode(bytes) : bytes);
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
