/**
 * What is stored: a record with its index keys, the definitions of tables and indexes, and the
 * limits on them. Nothing here knows of an index structure or a lock. Not public API.
 */
@NullMarked
package io.tridex.internal.record;

import org.jspecify.annotations.NullMarked;
