package io.tridex.internal.text;

/**
 * The answer of a method that is newer than somebody's own implementation of a public interface.
 */
public final class Unimplemented {
  private Unimplemented() {}

  public static UnsupportedOperationException in(Object receiver, String method) {
    return new UnsupportedOperationException(
        receiver.getClass().getName() + " does not implement " + method);
  }
}
