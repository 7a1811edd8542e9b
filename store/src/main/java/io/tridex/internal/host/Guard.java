package io.tridex.internal.host;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@code try} and {@code finally} that holds with a full heap. When compiled code has to fall
 * back to the interpreter, as at its first exception, HotSpot must allocate the objects that it had
 * optimized away. If it cannot, it drops every method that was compiled together with that code,
 * and runs none of their handlers. So a guard's frame is compiled apart from its caller and its
 * body, and has no such objects.
 */
@SuppressWarnings("ClassInitializationDeadlock") // The subclass is only ever made from here.
public abstract class Guard {
  // Not final: the compiler cannot inline through a handle that may change.
  @SuppressWarnings("FieldCanBeFinal")
  private static MethodHandle outer;

  @SuppressWarnings("FieldCanBeFinal")
  private static MethodHandle inner;

  static {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    MethodType apply = MethodType.genericMethodType(2);
    try {
      outer =
          lookup.findVirtual(
              Guard.class, "around", apply.insertParameterTypes(0, BiFunction.class));
      inner = lookup.findVirtual(BiFunction.class, "apply", apply);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Both methods exist", e);
    }
  }

  /** Only keeps a body apart, for a caller that handles its failure and makes no objects itself. */
  public static final Guard APART =
      new Guard() {
        @Override
        protected void leave(@Nullable Throwable failure) {}
      };

  /** Comes before the body. If it throws, nothing else runs. */
  protected void enter() {}

  /** Comes after the body, and is given what that threw. It should need no heap. */
  protected abstract void leave(@Nullable Throwable failure);

  /** Runs a body under this guard. With arguments, the body need not be allocated each time. */
  @SuppressWarnings("unchecked") // It is what the body returned.
  public final <A, B, R extends @Nullable Object> R apply(
      BiFunction<A, B, R> body, A first, B second) {
    try {
      return (R) (Object) outer.invokeExact(this, body, (Object) first, (Object) second);
    } catch (Throwable e) {
      throw Guard.<RuntimeException>unchanged(e);
    }
  }

  public final <A, R extends @Nullable Object> R apply(Function<A, R> body, A argument) {
    return apply(Function::apply, body, argument);
  }

  public final <R extends @Nullable Object> R get(Supplier<R> body) {
    return apply((task, none) -> task.get(), body, this);
  }

  public final void run(Runnable body) {
    apply(
        (task, none) -> {
          task.run();
          return true;
        },
        body,
        this);
  }

  @SuppressWarnings("UnusedMethod") // It is called through its handle.
  private @Nullable Object around(BiFunction<?, ?, ?> body, Object first, Object second)
      throws Throwable {
    enter();
    Throwable failure = null;
    try {
      return (Object) inner.invokeExact(body, first, second);
    } catch (Throwable e) {
      failure = e;
      throw e;
    } finally {
      leave(failure);
    }
  }

  /** Kotlin code throws checked exceptions through any interface. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private static <E extends Throwable> E unchanged(Throwable failure) throws E {
    throw (E) failure;
  }
}
