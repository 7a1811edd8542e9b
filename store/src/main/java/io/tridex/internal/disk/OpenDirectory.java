package io.tridex.internal.disk;

/** A directory that is held open, so that forcing it later cannot fail for a shortage. */
public interface OpenDirectory extends AutoCloseable {
  /** As {@link Disk#forceDirectory}, but it needs no descriptor and succeeds in a full heap. */
  void force();

  /** May be repeated. */
  @Override
  default void close() {}
}
