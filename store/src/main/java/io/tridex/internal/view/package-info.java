/**
 * The public views: a selection of the engine, seen through a table's key type and codec. Not
 * public API.
 */
@NullMarked
package io.tridex.internal.view;

import org.jspecify.annotations.NullMarked;
