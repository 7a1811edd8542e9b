/** What commands need of a store, wherever it is, and how a directory gives it. Not API. */
@NullMarked
package io.tridex.cli.internal.access;

import org.jspecify.annotations.NullMarked;
