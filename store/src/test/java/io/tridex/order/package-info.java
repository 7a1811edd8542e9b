/** Moving records between others, and what that does to cursors, the log and the heap. */
package io.tridex.order;
