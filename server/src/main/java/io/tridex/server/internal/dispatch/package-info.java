/** The table of all commands, and the way from a request to its handler. Knows no socket. */
@NullMarked
package io.tridex.server.internal.dispatch;

import org.jspecify.annotations.NullMarked;
