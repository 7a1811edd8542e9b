package io.tridex.internal.host;

import java.lang.invoke.MethodHandles;
import java.lang.runtime.ObjectMethods;
import java.util.List;

/**
 * A class that fails to load or initialize, for want of a descriptor or of heap, fails for good. So
 * those that are first needed in a shortage are readied ahead: this package's, and any others
 * given.
 */
public final class Preload {
  static {
    classes(
        MethodHandles.lookup(),
        List.of(
            Daemons.class,
            Pause.class,
            Retry.class,
            Shortage.class,
            Unchecked.class,
            Warnings.class));
  }

  private Preload() {}

  /** Readies the JDK's code behind the generated {@code equals} of records. It takes a while. */
  public static void recordMethods() {
    classes(MethodHandles.lookup(), List.of(ObjectMethods.class));
  }

  public static void classes(MethodHandles.Lookup lookup, List<Class<?>> types) {
    try {
      for (Class<?> type : types) {
        lookup.ensureInitialized(type);
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("The caller has named a class that it cannot use", e);
    }
  }
}
