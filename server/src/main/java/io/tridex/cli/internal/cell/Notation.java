package io.tridex.cli.internal.cell;

import org.jspecify.annotations.Nullable;

/** One way to read the cells of a column. */
interface Notation {
  /** Returns the standard spelling of a text that is not empty, or null if it cannot be read so. */
  @Nullable String read(String text);
}
