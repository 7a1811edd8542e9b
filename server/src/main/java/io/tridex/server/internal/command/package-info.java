/** What a command is and is given: its kind and lane, its request, common arguments and errors. */
@NullMarked
package io.tridex.server.internal.command;

import org.jspecify.annotations.NullMarked;
