/**
 * Keys as bytes whose unsigned order is the order of the keys. docs/format.md has each form. Not
 * public API.
 */
@NullMarked
package io.tridex.internal.key;

import org.jspecify.annotations.NullMarked;
