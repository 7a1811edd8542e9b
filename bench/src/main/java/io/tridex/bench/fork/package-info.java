/**
 * What the parts with plain timers share: a trial in a new JVM, its clock, and its figures' way
 * back.
 */
@NullMarked
package io.tridex.bench.fork;

import org.jspecify.annotations.NullMarked;
