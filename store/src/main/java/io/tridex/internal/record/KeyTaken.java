package io.tridex.internal.record;

import org.jspecify.annotations.Nullable;

/**
 * A write was refused because another record has its unique key. The typed layer words the error.
 */
public final class KeyTaken extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient @Nullable IndexDef index;
  private final byte[] key;
  private final transient Row holder;
  private final transient Row refused;

  public KeyTaken(@Nullable IndexDef index, byte[] key, Row holder, Row refused) {
    super(null, null, false, false);
    this.index = index;
    this.key = key;
    this.holder = holder;
    this.refused = refused;
  }

  /** Returns the index, or null for the primary key. */
  public @Nullable IndexDef index() {
    return index;
  }

  public byte[] key() {
    return key;
  }

  public Row holder() {
    return holder;
  }

  public Row refused() {
    return refused;
  }
}
