/**
 * A disk that fails, fills and loses power where it is told to. It uses no other test code and no
 * test library.
 */
package io.tridex.testing.disk;
