package io.tridex.internal.record;

import org.jspecify.annotations.Nullable;

/** Walks the keys that only one of two versions of a record has. It can be used again. */
public final class IndexKeyDiff {
  private final IndexKeyReader old = new IndexKeyReader();
  private final IndexKeyReader now = new IndexKeyReader();
  private int order;

  public void begin(@Nullable Row before, @Nullable Row after) {
    old.begin(before);
    now.begin(after);
    order = 0;
  }

  public boolean next() {
    if (order != 0) {
      key().advance();
    }
    while (old.isValid() || now.isValid()) {
      order = old.compareTo(now);
      if (order != 0) {
        return true;
      }
      old.advance();
      now.advance();
    }
    return false;
  }

  /** Returns whether the key is one of the later version. */
  public boolean isInsert() {
    return order > 0;
  }

  public IndexKeyReader key() {
    return isInsert() ? now : old;
  }
}
