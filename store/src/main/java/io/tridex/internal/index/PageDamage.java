package io.tridex.internal.index;

import io.tridex.error.CorruptionException;
import org.jspecify.annotations.Nullable;

/** An index file cannot be read. The engine rebuilds the indexes, so users need not see this. */
public final class PageDamage extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String file;

  PageDamage(String file, String problem, @Nullable Throwable cause) {
    super(problem, cause);
    this.file = file;
  }

  public static PageDamage impossible(@Nullable Exception cause) {
    return new PageDamage(
        "An index file", "a page passes its checksum but has impossible contents", cause);
  }

  /** Returns the error for a caller whose operation cannot simply be repeated. */
  public CorruptionException toCorruption() {
    return new CorruptionException(
        file, 0, getMessage() + "; the indexes are rebuilt from the log, so try again");
  }
}
