/**
 * The places of records that were moved between others. Not public API.
 *
 * <p>Positions are consecutive, and cursors hold them, so they can neither be spread out nor
 * renumbered. A moved record keeps its position and gets a {@code Place} in the gap after some
 * other. Places are never renumbered either. Where two are too close for a third, a new lane of
 * labels is opened between them, which cuts their own lane into two {@code Stretch}es. Only the
 * order of a gap's stretches is ever renumbered, and no cursor holds that.
 */
@NullMarked
package io.tridex.internal.place;

import org.jspecify.annotations.NullMarked;
