/**
 * Transactions and the commit protocol. {@code Writer} runs a write as a {@code Transaction} of
 * ops: each is added to the log, and then applied to a state. Not public API.
 */
@NullMarked
package io.tridex.internal.write;

import org.jspecify.annotations.NullMarked;
