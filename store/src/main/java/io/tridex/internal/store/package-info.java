/**
 * The engine's one door, {@code ByteStore}, and the making and closing of all parts behind it. The
 * packages above deal in types, and those below in bytes. Not public API.
 */
@NullMarked
package io.tridex.internal.store;

import org.jspecify.annotations.NullMarked;
