/** Who may own a directory, and what a store does once it has lost its own. */
package io.tridex.directory;
