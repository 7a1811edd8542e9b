/**
 * Living in somebody else's JVM: its stack, heap, descriptors, interrupts, threads and logging. Not
 * public API.
 */
@NullMarked
package io.tridex.internal.host;

import org.jspecify.annotations.NullMarked;
