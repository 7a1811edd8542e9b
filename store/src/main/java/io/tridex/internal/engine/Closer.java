package io.tridex.internal.engine;

import io.tridex.error.StorageException;
import io.tridex.internal.host.Retry;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.host.Warnings;
import io.tridex.internal.log.LogWriter;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Closes a store in steps that are prepared at opening and can each be repeated. One that finds the
 * heap full is tried again for a while, and then left to the next call of {@link #close}: the
 * directory must not be unlocked before the steps that change it.
 */
final class Closer {

  private final Core core;
  private final Writer writer;
  private final Checkpointer checkpointer;
  private final List<Runnable> steps;

  /** Not a monitor, which would keep a waiting virtual thread on its carrier. Guards the rest. */
  private final ReentrantLock lock = new ReentrantLock();

  private final Runnable attempt = this::attempt;
  private volatile boolean drained;
  private int done;

  /** The first failure of a step, until it has been thrown. */
  private @Nullable Throwable failure;

  Closer(Core core, Writer writer, Checkpointer checkpointer, Upkeep upkeep, Runnable unlock) {
    this.core = core;
    this.writer = writer;
    this.checkpointer = checkpointer;
    this.steps =
        List.of(
            upkeep::stop,
            checkpointer::awaitIdle,
            this::finishWriting,
            this::turnReadersAway,
            checkpointer.retired::releaseAll,
            () -> closeFiles(core),
            unlock);
  }

  void close() {
    Retry.whileHeapIsFull(attempt);
  }

  private void attempt() {
    if (!drained) {
      writer.watchers.drain();
      drained = true;
    }
    lock.lock();
    try {
      if (core.closing || stopWrites()) {
        runSteps();
      }
    } finally {
      lock.unlock();
      if (core.closing) {
        writer.watchers.finish();
      }
    }
  }

  /**
   * Returns whether the last write has ended. From then on, whoever takes the write lock finds the
   * store closing and leaves it alone.
   */
  private boolean stopWrites() {
    try {
      core.writeLock.runToClose(() -> core.closing = true);
      return true;
    } catch (WriteLock.Abandoned e) {
      // The transaction still has the files, so they are left to the end of the process.
      core.closing = true;
      done = steps.size();
      if (core.log != null) {
        writer.sync();
      }
      Warnings.log("The store is closed without its open transaction", e);
      return false;
    }
  }

  private void runSteps() {
    for (; done < steps.size(); done++) {
      try {
        steps.get(done).run();
      } catch (OutOfMemoryError e) {
        throw e;
      } catch (RuntimeException | Error e) {
        failure = failure == null ? e : failure;
      }
    }
    Throwable first = failure;
    failure = null;
    if (first instanceof Error error) {
      throw error;
    } else if (first != null) {
      throw (RuntimeException) first;
    }
  }

  /**
   * After an earlier failure nothing more is written; it is an error only if commits may be lost.
   */
  private void finishWriting() {
    LogWriter log = core.log;
    if (log == null) {
      return;
    }
    writer.sync();
    if (core.failure.isSet()) {
      return;
    }
    try {
      log.mark();
      if (core.indexesDamaged) {
        checkpointer.files.discardAll();
      } else if (!core.halfApplied && checkpointer.files.isBehind()) {
        checkpointer.start(null, false);
      }
    } catch (StorageException | OutOfMemoryError e) {
      if (!Shortage.explains(e)) {
        throw e;
      }
      // All commits are on disk. The next opening only has more to replay.
    } finally {
      checkpointer.awaitIdle();
    }
    core.failure.check();
  }

  private void turnReadersAway() {
    core.pinnedReaders.close();
    core.liveReaders.close();
    core.closed = true;
    core.liveReaders.open();
    core.pinnedReaders.open();
  }

  static void closeFiles(Core core) {
    try {
      core.pages.files().close();
    } finally {
      core.segments.close();
      if (core.log != null) {
        core.log.close();
      }
    }
    core.pages.clear();
  }
}
