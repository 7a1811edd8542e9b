/** Checking a store, copying it, and saving what is left of a damaged one. Not public API. */
@NullMarked
package io.tridex.internal.repair;

import org.jspecify.annotations.NullMarked;
