/**
 * Small tools that tests of several subjects use: threads, clocks, tunings, child JVMs and readers
 * of files.
 */
package io.tridex.testing.tools;
