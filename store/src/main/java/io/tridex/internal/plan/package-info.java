/**
 * Views that combine several selections. Not public API.
 *
 * <p>A {@code Combination} describes one. In a state it comes to {@code Matches}: a window of one
 * order, and {@code Condition}s on its records. A {@code QueryPlan} picks the cheapest way to find
 * them from the exact sizes of the windows, and {@code Hits} follows it.
 *
 * <p>All of it runs on a pinned state, on one thread, and decodes a value only for a filter.
 */
@NullMarked
package io.tridex.internal.plan;

import org.jspecify.annotations.NullMarked;
