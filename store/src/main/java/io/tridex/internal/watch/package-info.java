/**
 * Delivers what commits have changed to listeners, each with a bounded queue and a thread. Not
 * public API.
 */
@NullMarked
package io.tridex.internal.watch;

import org.jspecify.annotations.NullMarked;
