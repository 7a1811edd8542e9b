package io.tridex.host;

import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * Strikes the store's code with {@code OutOfMemoryError}s and interrupts, on any thread. {@link
 * ChaosLoader} has it called wherever that code may allocate. As with a real shortage, errors come
 * in bursts that also hit the clean-up, and all are the same object.
 */
public final class Chaos {
  static final AtomicLong errors = new AtomicLong();
  static final AtomicLong interrupts = new AtomicLong();

  @SuppressWarnings("StaticAssignmentOfThrowable")
  private static final OutOfMemoryError ERROR = new OutOfMemoryError("injected");

  private static final ThreadLocal<Boolean> SPARED = ThreadLocal.withInitial(() -> false);

  /** For each thread, the points left until its next burst, and the length of that. */
  private static final ThreadLocal<int[]> PLAN = ThreadLocal.withInitial(Chaos::plan);

  static final Random random = new Random();
  static volatile boolean raging;

  private Chaos() {}

  private static int[] plan() {

    // Both short and long gaps, so that small calls are hit often and large ones get through.
    return new int[] {
      random.nextInt(1 << random.nextInt(4, 16)), random.nextBoolean() ? 1 : random.nextInt(1, 20)
    };
  }

  /** Is called before each allocation. */
  public static void point() {
    if (!raging || SPARED.get()) {
      return;
    }
    int[] plan = PLAN.get();
    if (plan[0]-- > 0) {
      if (plan[0] % 509 == 7) {
        interrupts.incrementAndGet();
        Thread.currentThread().interrupt();
      }
      return;
    }
    if (--plan[1] == 0) {
      PLAN.remove();
    }
    if (StackWalker.getInstance().walk(frames -> frames.noneMatch(Chaos::isOffLimits))) {
      errors.incrementAndGet();
      ERROR.fillInStackTrace();
      throw ERROR;
    }
  }

  /**
   * The JVM never again uses a class whose initializer failed, and no library can help that. And
   * the simulated disk is not under test.
   */
  private static boolean isOffLimits(StackWalker.StackFrame frame) {
    return frame.getMethodName().equals("<clinit>")
        || frame.getClassName().endsWith("SimulatedDisk");
  }

  static boolean caused(Throwable failure) {
    return failure != null && (failure.equals(ERROR) || caused(failure.getCause()));
  }

  /** Runs something on which no blow falls. */
  static <R> R spared(Supplier<R> action) {
    boolean before = SPARED.get();
    SPARED.set(true);
    try {
      return action.get();
    } finally {
      SPARED.set(before);
    }
  }
}
