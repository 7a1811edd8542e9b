/**
 * Matches the tables and indexes that a program declares against those that are stored, and
 * computes index keys. Not public API.
 */
@NullMarked
package io.tridex.internal.schema;

import org.jspecify.annotations.NullMarked;
