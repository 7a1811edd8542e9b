/**
 * What a store does by itself, as ordinary commits: compacting, expiring, forcing and freeing
 * files. Not public API.
 */
@NullMarked
package io.tridex.internal.upkeep;

import org.jspecify.annotations.NullMarked;
