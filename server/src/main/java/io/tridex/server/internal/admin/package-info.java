/** The commands about a connection and about the server, such as HELLO, CLIENT and INFO. */
@NullMarked
package io.tridex.server.internal.admin;

import org.jspecify.annotations.NullMarked;
