/**
 * How a store is opened, and the sizes and thresholds that tests shrink. Immutable. Not public API.
 */
@NullMarked
package io.tridex.internal.settings;

import org.jspecify.annotations.NullMarked;
