/** The usual records in an ordinary JVM: from a cold start, in a small heap, and their garbage. */
@NullMarked
package io.tridex.bench.plain;

import org.jspecify.annotations.NullMarked;
