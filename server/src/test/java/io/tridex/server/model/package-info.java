/** Random commands for a real server, each with the reply that the library's model expects. */
package io.tridex.server.model;
