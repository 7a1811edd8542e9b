/**
 * Users' text: strict UTF-8, case folding, the rules for names, and JSON as a stream of tokens. Not
 * public API.
 */
@NullMarked
package io.tridex.internal.text;

import org.jspecify.annotations.NullMarked;
