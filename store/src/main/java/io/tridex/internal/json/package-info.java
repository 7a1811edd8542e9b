/**
 * Objects as JSON that reads back the same: Jackson's mappers, the shapes that they are taught, and
 * the check of what is written. Not public API.
 *
 * <p>A mapper remembers every class that it has met, so nothing static here may hold one strongly.
 */
@NullMarked
package io.tridex.internal.json;

import org.jspecify.annotations.NullMarked;
