package io.tridex.cli.internal.cell;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a column shows for and against two notations, such as day first and month first. One cell
 * that only one of them can read settles the whole column.
 */
final class Rivals {
  /** A column whose first this many cells fit neither notation is not tried any further. */
  private static final int HOPELESS = 100;

  final Notation first;
  final Notation second;
  private final Predicate<String> narrow;
  private final Predicate<String> near;
  private long fits;
  private long misfits;
  private long nearMisses;
  private boolean firstIsNarrow = true;
  private boolean secondIsNarrow = true;

  // The earliest cell of each sort.
  @Nullable Cell neither;
  @Nullable Cell nearMiss;
  @Nullable Cell onlyFirst;
  @Nullable Cell onlySecond;
  @Nullable Cell differently;

  /**
   * @param narrow whether a result fits a narrower type: a whole number, or a bare date
   * @param near whether a cell that neither notation reads still looks as if one should
   */
  Rivals(Notation first, Notation second, Predicate<String> narrow, Predicate<String> near) {
    this.first = first;
    this.second = second;
    this.narrow = narrow;
    this.near = near;
  }

  /** Weighs a cell, and returns whether either notation fits it. */
  boolean add(long line, String text) {
    if (fits == 0 && misfits + nearMisses >= HOPELESS) {
      return false;
    }
    String one = first.read(text);
    String other = second.read(text);
    firstIsNarrow &= one == null || narrow.test(one);
    secondIsNarrow &= other == null || narrow.test(other);
    if (one == null && other == null) {
      neither = earliest(neither, line, text);
      miss(line, text);
      return false;
    } else if (other == null) {
      onlyFirst = earliest(onlyFirst, line, text);
    } else if (one == null) {
      onlySecond = earliest(onlySecond, line, text);
    } else if (!one.equals(other)) {
      differently = earliest(differently, line, text);
    }
    fits++;
    return true;
  }

  private void miss(long line, String text) {
    if (CellOptions.isPlaceholder(text)) {
      return;
    } else if (misfits < HOPELESS + nearMisses && near.test(text)) {
      nearMiss = earliest(nearMiss, line, text);
      nearMisses++;
    } else {
      misfits++;
    }
  }

  /** Returns whether at least half of the cells that say anything fit a notation, or nearly. */
  boolean mostlyFits() {
    return fits + nearMisses > 0 && fits + nearMisses >= misfits;
  }

  /** Returns whether some cell fits a notation, and so does every other that says anything. */
  boolean allFit() {
    return fits > 0 && misfits + nearMisses == 0;
  }

  /** Returns the notation that the cells settle, or null if they leave it open or contradict. */
  @Nullable Notation settled() {
    if (onlyFirst == null && onlySecond == null) {
      return differently == null ? first : null;
    }
    return onlySecond == null ? first : onlyFirst == null ? second : null;
  }

  /** Returns a cell that a notation cannot read, or null if it reads them all. */
  @Nullable Cell against(Notation notation) {
    return neither != null ? neither : notation.equals(first) ? onlySecond : onlyFirst;
  }

  boolean isNarrow(Notation notation) {
    return notation.equals(first) ? firstIsNarrow : secondIsNarrow;
  }

  private static Cell earliest(@Nullable Cell known, long line, String text) {
    return known != null ? known : new Cell(line, text);
  }
}
