package io.tridex.host;

/** Runs code as a runaway recursion would: with next to no stack left, and then with ever more. */
final class DeepStack {
  private DeepStack() {}

  /** Repeats a call until it has not overflowed, and returns how often it did. */
  static int untilItFits(int stride, Runnable call) {
    int[] overflows = new int[1];
    descend(stride, new int[1], overflows, call);
    return overflows[0];
  }

  @SuppressWarnings("InfiniteRecursion")
  private static void descend(int stride, int[] unwound, int[] overflows, Runnable call) {
    try {
      descend(stride, unwound, overflows, call);
    } catch (StackOverflowError e) {
      if (unwound[0]++ % stride != 0) {
        throw e;
      }
      overflows[0]++;
      try {
        call.run();
      } catch (InternalError linking) {
        // This is how the JDK tells of an overflow while it links a lambda.
        throw isOverflow(linking) ? e : linking;
      }
    }
  }

  private static boolean isOverflow(Throwable error) {
    return error instanceof StackOverflowError || (error != null && isOverflow(error.getCause()));
  }
}
