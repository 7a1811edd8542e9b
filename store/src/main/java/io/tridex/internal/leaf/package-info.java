/**
 * The leaves of the indexes, as bytes. An {@code Image} is searched where it lies and never
 * changes, a patch holds the changes since, and a {@code Draft} folds the two into a new image. Not
 * public API.
 *
 * <p>Bytes that cannot be a leaf, and a patch that does not fit its image, end in {@link
 * IndexOutOfBoundsException}.
 */
@NullMarked
package io.tridex.internal.leaf;

import org.jspecify.annotations.NullMarked;
