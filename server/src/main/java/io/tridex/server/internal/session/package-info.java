/**
 * What the server holds for its clients: who they are, MULTI, WATCH and their share of memory.
 *
 * <p>A session belongs to one thread at a time. What sessions share is safe for any number.
 */
@NullMarked
package io.tridex.server.internal.session;

import org.jspecify.annotations.NullMarked;
