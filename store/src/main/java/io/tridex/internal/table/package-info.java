/**
 * The public tables, with their snapshots and subscriptions, and a store's reports. Not public API.
 */
@NullMarked
package io.tridex.internal.table;

import org.jspecify.annotations.NullMarked;
