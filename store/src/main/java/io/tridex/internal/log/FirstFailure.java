package io.tridex.internal.log;

import io.tridex.error.StorageException;
import io.tridex.internal.host.Shortage;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The first error that made writing unsafe. It sticks until the store is reopened, because after a
 * failed force the operating system may drop the data and report success the next time.
 */
public final class FirstFailure {
  private final AtomicReference<@Nullable Throwable> first = new AtomicReference<>();

  public void set(Throwable cause) {
    first.compareAndSet(null, cause);
  }

  public boolean isSet() {
    return first.get() != null;
  }

  /** Throws if there has been a failure. */
  public void check() {
    Throwable cause = first.get();
    if (cause != null) {
      throw new StorageException(
          "The store takes no more writes until it is reopened, because of an earlier failure: "
              + Objects.requireNonNullElse(cause.getMessage(), cause.toString()),
          cause);
    }
  }

  /** Makes an error stick, unless it is a shortage, which tells nothing about the disk. */
  public void note(Throwable error) {
    if (!Shortage.explains(error)) {
      set(error);
    }
  }

  /** Runs a step that can be repeated after a shortage, and after no other failure. */
  public void guard(Runnable step) {
    check();
    try {
      step.run();
    } catch (RuntimeException | Error e) {
      note(e);
      throw e;
    }
  }
}
