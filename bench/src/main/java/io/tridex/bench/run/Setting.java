package io.tridex.bench.run;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A number of records, a heap limit as {@code -Xmx} takes it or null, and a heading for both. */
public record Setting(long records, @Nullable String heap, String title) {
  /** Creates the setting of the usual records under a heap limit. */
  public Setting(long records, String heap) {
    this(records, heap, String.format(Locale.ROOT, "%,d records, -Xmx%s", records, heap));
  }

  @Override
  public String toString() {
    return title;
  }
}
