/**
 * Objects as JSON that reads back the same: Jackson's mappers, the shapes that they are taught, the
 * check of what is written, and the forms that do without Jackson for plain types. Not public API.
 *
 * <p>A mapper remembers every class that it has met, so nothing static here may hold one strongly.
 */
@NullMarked
package io.tridex.internal.json;

import org.jspecify.annotations.NullMarked;
