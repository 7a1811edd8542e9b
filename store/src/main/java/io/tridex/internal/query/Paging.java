package io.tridex.internal.query;

import io.tridex.internal.index.PositionMap;
import io.tridex.internal.place.Place;
import io.tridex.internal.place.ScanCursors;
import io.tridex.internal.state.TableState;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a window at cursors. A cursor stands just after an entry, whether or not that is still
 * there.
 */
public final class Paging {
  private static final byte[] NO_KEY = {};

  private Paging() {}

  /** Drops what comes before a cursor, or nothing for null. */
  public static void keepAfter(Window window, @Nullable String cursor) {
    if (cursor != null) {
      window.skip(passed(window, cursor));
    }
  }

  /** Drops what comes after a cursor, or nothing for null. */
  public static void keepBefore(Window window, @Nullable String cursor) {
    if (cursor != null) {
      window.limit(passed(window, cursor));
    }
  }

  /** Returns the cursor after the entry at an offset. */
  public static String cursorAfter(Window window, long offset) {
    return Cursor.at(window.keyAt(offset), window.positionAt(offset), window.index())
        .format(owner(window));
  }

  /** Keeps the first entries, and returns the cursor after them or null if there were no more. */
  public static @Nullable String keepFirst(Window window, int size) {
    String next = window.count() <= size ? null : cursorAfter(window, size - 1L);
    window.limit(size);
    return next;
  }

  /** Keeps the last entries, and returns the cursor before them or null if there were no more. */
  public static @Nullable String keepLast(Window window, int size) {
    long before = Math.max(0, window.count() - size);
    String next = before == 0 ? null : cursorAfter(window, before - 1);
    window.skip(before);
    return next;
  }

  /**
   * As {@link #keepAfter} and {@link #keepFirst} together, for all of insertion order and numeric
   * cursors.
   */
  public static long keepStep(Window window, long cursor, int size) {
    TableState table = window.table();
    Place resumed = table.counters().scans().placeOf(cursor, table::placeOf);
    if (resumed != null) {
      window.skip(passed(window, resumed, false));
    } else if (ScanCursors.namesPlace(cursor) && table.hasMoves()) {
      throw new IllegalArgumentException(
          "The cursor is too old: it stood at a moved record that has left its place; start again at 0");
    } else {
      window.skip(
          window.passed(NO_KEY, Math.min(cursor - PositionMap.BIAS, PositionMap.BIAS), false));
    }
    long next = 0;
    if (window.count() > size) {
      long position = window.positionAt(size);
      Place place = table.placeOf(position);
      next =
          place == null
              ? position + PositionMap.BIAS
              : table.counters().scans().at(position, place);
    }
    window.limit(size);
    return next;
  }

  private static long passed(Window window, String text) {
    Cursor cursor = Cursor.parse(text, owner(window));
    if (window.index() != null || cursor.key().length == 0) {
      return window.passed(cursor.treeKey(window.table(), window.index()), cursor.position(), true);
    }
    Place place = Place.parse(cursor.key());
    if (place == null) {
      throw Cursor.malformed(null);
    }
    return passed(window, place, true);
  }

  private static long passed(Window window, Place place, boolean with) {
    return window.table().hasMoves()
        ? window.passed(place.key(), 0, with)
        : window.passed(NO_KEY, place.gap(), !window.isReversed());
  }

  private static Cursor.Owner owner(Window window) {
    TableState table = window.table();
    return new Cursor.Owner(
        table.hasher(), table.def().orderId(window.index()), window.isReversed());
  }
}
