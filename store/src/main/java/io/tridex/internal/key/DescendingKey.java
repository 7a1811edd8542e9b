package io.tridex.internal.key;

import java.util.List;

/** Another key type with every bit inverted. */
final class DescendingKey<K> extends KeyEncoding<K> {
  private final KeyEncoding<K> ascending;

  DescendingKey(KeyEncoding<K> ascending) {
    super("descending(" + ascending.name() + ")", ascending.javaType());
    this.ascending = ascending;
  }

  @Override
  public KeyEncoding<K> descending() {
    return ascending;
  }

  @Override
  public List<KeyEncoding<?>> parts() {
    return ascending.parts();
  }

  @Override
  public String format(K key) {
    return ascending.format(key);
  }

  @Override
  K fromText(String text) {
    return ascending.fromText(text);
  }

  @Override
  void write(K key, KeyWriter out) {
    out.inverted(() -> ascending.write(key, out));
  }

  @Override
  K read(KeyReader in) {
    return in.inverted(() -> ascending.read(in));
  }

  @Override
  void writePrefix(K prefix, KeyWriter out) {
    out.inverted(() -> ascending.writePrefix(prefix, out));
  }

  @Override
  void writeTextPrefix(K prefix, KeyWriter out) {
    out.inverted(() -> ascending.writeTextPrefix(prefix, out));
  }

  @Override
  K readParts(KeyReader in, int count) {
    return in.inverted(() -> ascending.readParts(in, count));
  }

  @Override
  public KeyEncoding<K> spelled() {
    return ascending.spelled().descending();
  }
}
