/** Logs, manifests, pages and cursors that a fuzzer has damaged or forged; see docs/fuzzing.md. */
package io.tridex.fuzz;
