/** Values as bytes, a row as a key and a value, and the cache of decoded values. Not public API. */
@NullMarked
package io.tridex.internal.codec;

import org.jspecify.annotations.NullMarked;
