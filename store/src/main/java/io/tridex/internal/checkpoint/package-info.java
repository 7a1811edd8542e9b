/**
 * The files beside the log: writing index pages and the manifest, recovering from them, and
 * deleting what is no longer needed. Not public API.
 */
@NullMarked
package io.tridex.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
