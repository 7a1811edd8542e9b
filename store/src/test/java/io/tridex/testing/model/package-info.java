/** A naive store, and the random programs that take it and the real one through the same steps. */
package io.tridex.testing.model;
