/**
 * What the server needs of a store beyond its public API, so that socket clients are treated as the
 * application's threads are. Not public API.
 */
@NullMarked
package io.tridex.internal.link;

import org.jspecify.annotations.NullMarked;
