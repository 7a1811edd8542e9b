package io.tridex.internal.lock;

import io.tridex.error.CorruptionException;
import io.tridex.internal.index.PageDamage;

/**
 * Whether the indexes must be repaired from the log before the next write. Any thread may note
 * damage; only {@link CommittedState#replace} takes it back.
 */
public final class IndexHealth {
  private volatile boolean damaged;
  private volatile boolean halfApplied;

  /** Returns whether the index files cannot be trusted, so that all must be rebuilt. */
  public boolean isDamaged() {
    return damaged;
  }

  /** Returns whether the committed state has only part of a commit, so that nobody may read it. */
  public boolean isHalfApplied() {
    return halfApplied;
  }

  public boolean needsRepair() {
    return damaged || halfApplied;
  }

  /** Has the indexes rebuilt. */
  public void noteDamage() {
    damaged = true;
  }

  /** Has the indexes rebuilt, and returns the error for the caller that met the damage. */
  public CorruptionException noteDamage(PageDamage damage) {
    damaged = true;
    return damage.toCorruption();
  }

  void noteHalfApplied() {
    halfApplied = true;
  }

  void noteRepaired() {
    halfApplied = false;
    damaged = false;
  }
}
