package io.tridex.server.internal.net;

import io.tridex.Store;
import java.util.ArrayList;
import java.util.List;

/** The threads that do what an event loop must not wait for. */
final class Lanes implements AutoCloseable {
  final Committer committer;
  final Workers workers = new Workers();

  Lanes(Store store) {
    committer = new Committer(store);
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
