/**
 * One version of all tables, and the ops that change it. A live write and a replay of the log apply
 * the same ops. Not public API.
 *
 * <p>Nothing here takes a lock. A state is changed by one thread, in place, unless a pin can see
 * it.
 */
@NullMarked
package io.tridex.internal.state;

import org.jspecify.annotations.NullMarked;
