/** No promised commit is lost when the process dies, the power fails or the disk does. */
package io.tridex.crash;
