/**
 * What each call of the public API promises, by example: keys, codecs, schemas, views and watches.
 */
package io.tridex.api;
