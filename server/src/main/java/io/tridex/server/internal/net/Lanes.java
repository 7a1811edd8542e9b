package io.tridex.server.internal.net;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.tridex.Store;
import io.tridex.internal.link.TableLink;
import io.tridex.server.internal.dispatch.Dispatcher;
import io.tridex.server.internal.session.WaitingLines;
import java.util.ArrayList;
import java.util.List;

/** The threads that do what an event loop must not wait for. */
public final class Lanes implements AutoCloseable {
  private static final long WORKER_SLICE_NANOS = MILLISECONDS.toNanos(5);

  final Committer committer;
  final Workers workers = new Workers();
  private final Dispatcher dispatcher;

  /** Takes no thread yet. The link may be that of any table of the store. */
  public Lanes(Store store, TableLink link, Dispatcher dispatcher, WaitingLines lines) {
    this.committer = new Committer(store, link, dispatcher, lines);
    this.dispatcher = dispatcher;
  }

  /** Runs a turn in the slow lane, and then finishes it on its loop. */
  void runOnWorker(Turn turn, Loop home) {
    workers.submit(
        () -> turn.run(dispatcher, null, System.nanoTime() + WORKER_SLICE_NANOS),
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
