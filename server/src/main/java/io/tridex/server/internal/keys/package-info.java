/** The commands on plain keys, as Redis has them. Every write goes through {@code Keyspace}. */
@NullMarked
package io.tridex.server.internal.keys;

import org.jspecify.annotations.NullMarked;
