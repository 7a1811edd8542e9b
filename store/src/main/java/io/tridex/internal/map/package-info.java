/** A table as a {@code ConcurrentMap} or a {@code NavigableMap}. Not public API. */
@NullMarked
package io.tridex.internal.map;

import org.jspecify.annotations.NullMarked;
