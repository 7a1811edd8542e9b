/**
 * Files, heap and work stay within their bounds, and checkpoints and compaction keep them there.
 */
package io.tridex.space;
