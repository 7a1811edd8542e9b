package io.tridex.server.internal.net;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.util.concurrent.Future;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import io.tridex.server.internal.session.Wait;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A connection's side of a {@link Wait}: its timer, and its end. Runs on the event loop. */
final class Vigil {
  private final Session session;
  private final Loop loop;
  private final Runnable resume;
  private @Nullable Future<?> timer;
  private boolean begun;
  private long startNanos;

  /** Takes what makes the connection look again. */
  Vigil(Session session, Loop loop, Runnable resume) {
    this.session = session;
    this.loop = loop;
    this.resume = resume;
  }

  /** Returns whether the session waited at the last look. */
  boolean isKept() {
    return begun;
  }

  /**
   * Returns whether the session still waits. If it has just ceased to, its reply is handed on.
   *
   * @param patient false to end the wait now, unless it is getting a record
   */
  boolean goesOn(boolean patient, Consumer<Reply> client) {
    Wait wait = session.waiting();
    if (wait == null) {
      return false;
    }
    long nanos = MILLISECONDS.toNanos(wait.millis());
    if (!begun) {
      begun = true;
      startNanos = System.nanoTime();
      wait.onAnswer(() -> loop.execute(resume));
      timer = nanos == 0 ? null : loop.schedule(resume, nanos, NANOSECONDS);
    }
    if (!patient || (nanos != 0 && System.nanoTime() - startNanos >= nanos)) {
      wait.withdraw();
    }
    Reply answer = wait.answer();
    if (answer == null) {
      return true;
    }
    session.endWait();
    begun = false;
    if (timer != null) {
      timer.cancel(false);
    }
    client.accept(answer);
    return false;
  }
}
