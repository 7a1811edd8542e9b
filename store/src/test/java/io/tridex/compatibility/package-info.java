/** What a release has stored stays readable, and the files are as docs/format.md says. */
package io.tridex.compatibility;
