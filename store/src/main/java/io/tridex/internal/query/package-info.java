/**
 * Reading: a {@code Selection} describes a run of an order, a {@code QueryScope} is the state and
 * the time that it is read in, and a {@code Window} is the ranks that it comes to there. Not public
 * API.
 */
@NullMarked
package io.tridex.internal.query;

import org.jspecify.annotations.NullMarked;
