/** Writes whose outcome is known, so that a store can be checked after any fault. */
package io.tridex.testing.workload;
