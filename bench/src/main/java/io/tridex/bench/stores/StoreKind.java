package io.tridex.bench.stores;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What can be measured: Tridex, its peers, and a bare file as the limit of the machine. */
public enum StoreKind {
  TRIDEX("Tridex"),
  TRIDEX_JSON("Tridex, JSON"),
  LMDB("LMDB"),
  ROCKSDB("RocksDB"),
  SQLITE("SQLite"),
  MAPDB("MapDB"),
  MVSTORE("MVStore"),
  JE("Berkeley DB JE"),
  CHRONICLE_MAP("Chronicle Map"),
  CQENGINE("CQEngine"),
  MACHINE("Bare file");

  private final String title;

  StoreKind(String title) {
    this.title = title;
  }

  /** Opens or creates the store in a directory. */
  public Adapter open(Path directory, Access access) throws Exception {
    return open(directory, access, CacheSize.ROOMY);
  }

  /** Opens or creates the store. Tridex always has its default cache, which follows the heap. */
  public Adapter open(Path directory, Access access, CacheSize cache) throws Exception {
    Files.createDirectories(directory);
    return switch (this) {
      case TRIDEX -> TridexAdapter.ofBytes(directory, access);
      case TRIDEX_JSON -> TridexAdapter.ofJson(directory, access);
      case LMDB -> new LmdbAdapter(directory, access);
      case ROCKSDB -> new RocksAdapter(directory, access, cache);
      case SQLITE -> new SqliteAdapter(directory, access, cache);
      case MAPDB -> new MapDbAdapter(directory, access);
      case MVSTORE -> new MvStoreAdapter(directory, access, cache);
      case JE -> new JeAdapter(directory, access, cache);
      case CHRONICLE_MAP -> new ChronicleAdapter(directory);
      case CQENGINE -> throw new IllegalArgumentException(this + " holds only orders");
      case MACHINE -> new BareFile(directory, access);
    };
  }

  /** Returns the name in reports. */
  public String title() {
    return title;
  }

  /** Returns the JVM flags without which the store does not start. */
  public List<String> requiredFlags() {
    return switch (this) {
      case LMDB -> List.of(opens("java.nio"), opens("sun.nio.ch"));
      case CHRONICLE_MAP ->
          List.of(
              opens("java.lang"),
              opens("java.lang.reflect"),
              opens("sun.nio.ch"),
              "--add-opens=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED");
      default -> List.of();
    };
  }

  private static String opens(String name) {
    return "--add-opens=java.base/" + name + "=ALL-UNNAMED";
  }

  /** Returns whether this is Tridex, with either codec. */
  public boolean isTridex() {
    return this == TRIDEX || this == TRIDEX_JSON;
  }

  /** Returns whether the store keeps the same indexes as Tridex, and so can be the best peer. */
  public boolean isPeer() {
    return !isTridex() && this != CHRONICLE_MAP && this != MACHINE;
  }

  /** Returns whether the store answers rank, nth and count by itself. */
  public boolean ranks() {
    return this == TRIDEX || this == TRIDEX_JSON || this == SQLITE || this == MVSTORE;
  }

  /** Returns the name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
