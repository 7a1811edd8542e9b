package io.tridex.internal.record;

import io.tridex.error.LimitException;
import java.util.List;
import java.util.Locale;

/** The limits on what is stored and asked. */
public final class Limits {
  public static final int PRIMARY_KEY = 64 << 10;
  public static final int INDEX_KEY = 4 << 10;
  public static final int VALUE = 64 << 20;
  public static final int INDEX_KEYS_OF_RECORD = 32 << 20;
  public static final int INDEXES = 64;
  public static final int ANY_OF = 100_000;

  private Limits() {}

  /** Throws if a size in bytes is past a limit. */
  public static void check(String what, long size, long limit) {
    if (size > limit) {
      int unit = Math.min(3, Long.numberOfTrailingZeros(limit) / 10);
      throw new LimitException(
          String.format(
              Locale.ROOT,
              "%s has %d bytes; the limit is %d %s",
              what,
              size,
              limit >> (10 * unit),
              List.of("bytes", "KiB", "MiB", "GiB").get(unit)));
    }
  }
}
