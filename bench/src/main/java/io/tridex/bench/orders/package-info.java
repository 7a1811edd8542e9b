/** An application's table, as JSON in Tridex, columns in SQLite and objects in CQEngine. */
@NullMarked
package io.tridex.bench.orders;

import org.jspecify.annotations.NullMarked;
