/** How the cost of sums and moves grows with the table, and with the moves before them. */
@NullMarked
package io.tridex.bench.growth;

import org.jspecify.annotations.NullMarked;
