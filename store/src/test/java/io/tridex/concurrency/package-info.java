/** Threads that share a store: isolation, linearizability, waiting, interrupts and closing. */
package io.tridex.concurrency;
