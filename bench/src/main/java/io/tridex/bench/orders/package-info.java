/** An application's table, as JSON in Tridex and as columns in SQLite. */
@NullMarked
package io.tridex.bench.orders;

import org.jspecify.annotations.NullMarked;
