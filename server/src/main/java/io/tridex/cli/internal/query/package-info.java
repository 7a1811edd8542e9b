/** Fields of records: conditions on them, their sums and their types. Not API. */
@NullMarked
package io.tridex.cli.internal.query;

import org.jspecify.annotations.NullMarked;
