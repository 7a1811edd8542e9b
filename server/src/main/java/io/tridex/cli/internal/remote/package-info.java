/** The tables of a running server, and the little of its protocol that they need. Not API. */
@NullMarked
package io.tridex.cli.internal.remote;

import org.jspecify.annotations.NullMarked;
