/**
 * Who may touch the live store, and when. Each piece of state that threads share has one owner
 * here, whose methods keep its rule. Not public API.
 *
 * <p>docs/design.md has the order in which locks are taken.
 */
@NullMarked
package io.tridex.internal.lock;

import org.jspecify.annotations.NullMarked;
