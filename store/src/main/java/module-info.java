/**
 * An embedded key-value store. An application opens the packages of its JSON values to {@code
 * tools.jackson.databind}.
 */
// MapDB, Elsa and lz4 have no descriptors, and the server is compiled later.
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic", "module"})
module io.tridex {
  requires transitive mapdb;
  requires transitive tools.jackson.databind;
  requires static transitive org.jspecify;
  requires com.dynatrace.hash4j;
  requires com.github.benmanes.caffeine;
  requires com.google.common;

  // What MapDB needs, and cannot say itself.
  requires elsa;
  requires java.logging;
  requires jdk.unsupported;
  requires kotlin.stdlib;
  requires org.eclipse.collections.impl;
  requires org.lz4.java;

  exports io.tridex;
  exports io.tridex.error;
  exports io.tridex.internal.host to
      io.tridex.server;
  exports io.tridex.internal.link to
      io.tridex.server;
}
