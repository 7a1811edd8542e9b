package io.tridex.server.internal.net;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.tridex.Store;
import io.tridex.server.internal.command.Lane;
import io.tridex.server.internal.dispatch.Dispatcher;
import java.util.ArrayList;
import java.util.List;

/** The threads that do what an event loop must not wait for. */
final class Lanes implements AutoCloseable {
  private static final long WORKER_SLICE_NANOS = MILLISECONDS.toNanos(5);

  final Committer committer;
  final Workers workers = new Workers();
  private final Dispatcher dispatcher;

  Lanes(Store store, Dispatcher dispatcher) {
    this.committer = new Committer(store, dispatcher);
    this.dispatcher = dispatcher;
  }

  /** Runs a turn in the slow lane, and then finishes it on its loop. */
  void runOnWorker(Turn turn, Loop home) {
    workers.submit(
        () -> turn.run(dispatcher, Lane.SLOW, System.nanoTime() + WORKER_SLICE_NANOS),
        home,
        turn::finish);
  }

  /** Waits for the work that has been handed over, unless the application holds it up. */
  @Override
  public void close() {
    List<Thread> threads = new ArrayList<>(workers.stop());
    threads.add(committer.stop());
    if (!Threads.awaitEnd(threads)) {
      committer.abandon();
    }
  }
}
