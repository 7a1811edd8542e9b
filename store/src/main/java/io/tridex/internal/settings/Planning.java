package io.tridex.internal.settings;

import org.jspecify.annotations.Nullable;

/**
 * The bounds within which a combined view is read. Users never set them; tests shrink them.
 *
 * @param batch how many records are tested at a time
 * @param sortEntries how many entries one pass of a sort gives; it takes 16 bytes for each
 * @param setBytes the most heap for the sets of positions of one query
 * @param forced a way to take wherever it gives the right answer, whatever it costs
 */
public record Planning(int batch, int sortEntries, long setBytes, @Nullable Way forced) {
  /** How the entries of a combined view are found. */
  public enum Way {
    /** Go through the order, and test each record. */
    WALK,
    /** Read the smallest side, test each record, and sort what is left. */
    SORT,
    /** Read groups, which are in the wanted order already. */
    MERGE
  }

  public static final Planning DEFAULT = new Planning(1024, 1 << 16, 4 << 20, null);
  public static final Planning TINY = new Planning(5, 3, 16, null);
}
