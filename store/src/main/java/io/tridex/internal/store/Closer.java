package io.tridex.internal.store;

import io.tridex.error.StorageException;
import io.tridex.internal.checkpoint.Checkpointer;
import io.tridex.internal.checkpoint.RetiredFiles;
import io.tridex.internal.host.Retry;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.host.Unchecked;
import io.tridex.internal.host.Warnings;
import io.tridex.internal.index.Pages;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.lock.WriteLock;
import io.tridex.internal.log.FirstFailure;
import io.tridex.internal.log.Log;
import io.tridex.internal.upkeep.Upkeep;
import io.tridex.internal.watch.Watchers;
import io.tridex.internal.write.Writer;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Closes a store in steps that are prepared at opening and can each be repeated. One that finds the
 * heap full is tried again for a while, and then left to the next call of {@link #close}: the
 * directory must not be unlocked before the steps that change it.
 */
final class Closer {

  private final Log log;
  private final FirstFailure failure;
  private final WriteLock writeLock;
  private final Gate gate;
  private final Checkpointer checkpointer;
  private final Watchers watchers;
  private final Writer writer;

  private final List<Runnable> steps;

  /** Not a monitor, which would keep a waiting virtual thread on its carrier. Guards the rest. */
  private final ReentrantLock lock = new ReentrantLock();

  private final Runnable attempt = this::attempt;
  private volatile boolean drained;
  private int done;

  /** The first failure of a step, until it has been thrown. */
  private @Nullable Throwable thrown;

  Closer(
      Log log,
      FirstFailure failure,
      WriteLock writeLock,
      Gate gate,
      Checkpointer checkpointer,
      Watchers watchers,
      Writer writer,
      Pages pages,
      RetiredFiles retired,
      Upkeep upkeep,
      Runnable unlock) {
    this.log = log;
    this.failure = failure;
    this.writeLock = writeLock;
    this.gate = gate;
    this.checkpointer = checkpointer;
    this.watchers = watchers;
    this.writer = writer;
    this.steps =
        List.of(
            watchers.waiters()::close,
            upkeep::stop,
            checkpointer::awaitIdle,
            this::finishWriting,
            gate::turnReadersAway,
            retired::releaseAll,
            () -> closeFiles(log, pages),
            unlock);
  }

  void close() {
    Retry.whileHeapIsFull(attempt);
  }

  private void attempt() {
    if (!drained) {
      watchers.drain();
      drained = true;
    }
    lock.lock();
    try {
      if (gate.isClosing() || stopWrites()) {
        runSteps();
      }
    } finally {
      lock.unlock();
      if (gate.isClosing()) {
        watchers.finish();
      }
    }
  }

  /** Returns whether the last write has ended. */
  private boolean stopWrites() {
    try {
      writeLock.stopWrites();
      return true;
    } catch (WriteLock.Abandoned e) {
      // The transaction still has the files, so they are left to the end of the process.

      done = steps.size();
      watchers.waiters().close();
      writer.sync();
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
        // The JDK wraps it when it links a lambda, and when a resource's close() throws the same
        // one.
        if (!(e instanceof StorageException) && e.getCause() instanceof OutOfMemoryError full) {
          throw full;
        }
        thrown = thrown == null ? e : thrown;
      }
    }
    Throwable first = thrown;
    thrown = null;
    Unchecked.rethrow(first);
  }

  /**
   * After an earlier failure nothing more is written; it is an error only if commits may be lost.
   */
  private void finishWriting() {
    if (!log.isWritable()) {
      return;
    }
    writer.sync();
    if (failure.isSet()) {
      return;
    }
    try {
      log.writer().mark();
      checkpointer.startForClosing();
    } catch (StorageException | OutOfMemoryError e) {
      if (!Shortage.explains(e)) {
        throw e;
      }
      // All commits are on disk. The next opening only has more to replay.
    } finally {
      checkpointer.awaitIdle();
    }
    failure.check();
  }

  static void closeFiles(Log log, Pages pages) {
    try {
      pages.files().close();
    } finally {
      log.close();
    }
    pages.clear();
  }
}
