/** YCSB's core workloads, through its own generator and one binding for all stores. */
@NullMarked
package io.tridex.bench.ycsb;

import org.jspecify.annotations.NullMarked;
