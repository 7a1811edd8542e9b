package io.tridex;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.settings.Tuning;
import io.tridex.internal.text.Json;
import io.tridex.internal.text.Names;
import java.util.List;

/** The one way by which tests in other packages reach what {@code io.tridex} hides from users. */
public final class Bridge {
  /** The name of the index that keeps a table in the order of its keys. */
  public static final String KEY_ORDER = Names.KEY_ORDER;

  private Bridge() {}

  public static Store open(Disk disk, Options options, Tuning tuning) {
    return Store.open(disk, options, tuning);
  }

  public static Report salvage(Disk source, Disk target, Tuning tuning) {
    return Store.salvage(source, target, tuning);
  }

  public static void backup(Store store, Disk target) {
    store.backup(target);
  }

  public static <K> byte[] encode(KeyType<K> type, K key) {
    return type.encoding.encode(key);
  }

  public static <K> byte[] encodePrefix(KeyType<K> type, K prefix) {
    return type.encoding.encodePrefix(prefix);
  }

  public static <K> K decode(KeyType<K> type, byte[] bytes) {
    return type.encoding.decode(bytes);
  }

  public static KeyType<Object> erased(KeyType<?> type) {
    return KeyType.named(type.name());
  }

  public static <K> Class<K> javaType(KeyType<K> type) {
    return type.encoding.javaType();
  }

  public static boolean isUnique(Index<?, ?> index) {
    return index.spec.unique();
  }

  /** Returns the scalars that an index on that path finds in a value. */
  public static List<String> jsonField(byte[] json, String path) {
    return Json.field(json, path);
  }
}
