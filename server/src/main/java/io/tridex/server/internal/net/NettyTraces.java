package io.tridex.server.internal.net;

import io.netty.util.concurrent.FastThreadLocal;
import io.netty.util.concurrent.FastThreadLocalThread;
import io.netty.util.internal.PlatformDependent;

/** What Netty would leave in the JVM, keeping the classes of an undeployed application loaded. */
public final class NettyTraces {
  /** The build renames it along with the packages, so that only the server's copy reads it. */
  private static final String RECORDING = "io.netty.jfr.enabled";

  private NettyTraces() {}

  /** Keeps Netty from adding a listener to Flight Recorder. Call it before any use of Netty. */
  public static synchronized void prevent() {
    if (System.getProperty(RECORDING) == null) {
      System.setProperty(RECORDING, "false");
      try {
        // Initializes the class, which reads the property once.
        PlatformDependent.isJfrEnabled();
      } finally {
        System.clearProperty(RECORDING);
      }
    }
  }

  /** Removes Netty's thread-local values from a thread of the application. */
  public static void removeFromCaller() {
    if (!(Thread.currentThread() instanceof FastThreadLocalThread)) {
      FastThreadLocal.removeAll();
    }
  }
}
