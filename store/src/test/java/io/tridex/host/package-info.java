/**
 * A store inside an application that runs short of heap, stack or descriptors, or is undeployed.
 */
package io.tridex.host;
