package io.tridex.internal.lock;

import io.tridex.internal.host.Guard;
import io.tridex.internal.index.PageDamage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets readers in while the store is open, and keeps them out while what they read is changed or
 * unmapped. Only the holder of the write lock closes a latch, until the store is closing: from then
 * on only the thread that closes it does.
 */
public final class Gate {
  /** How many pauses an unmapping waits for a reader that takes long. */
  private static final int UNMAP_PATIENCE = 1100;

  /** Held open by readers of the {@link CommittedState}, which closes it to change that. */
  final Latch liveReaders = new Latch();

  /** Held open by readers of pinned states; closed, with the other, while files are unmapped. */
  private final Latch pinnedReaders = new Latch();

  private final Guard outside =
      new Guard() {
        @Override
        protected void enter() {
          pinnedReaders.leave(null);
        }

        @Override
        protected void leave(@Nullable Throwable failure) {
          pinnedReaders.enter();
        }
      };

  private final String directory;
  private final IndexHealth health;

  /** Set first when closing: no write may begin. */
  private volatile boolean closing;

  /** Set with both latches closed: the files are gone. */
  private volatile boolean closed;

  public Gate(String directory, IndexHealth health) {
    this.directory = directory;
    this.health = health;
  }

  public boolean isClosing() {
    return closing;
  }

  /** Throws once the store takes no more writes or long tasks. */
  public void checkNotClosing() {
    check(closing);
  }

  /** Throws once the store cannot even be read. */
  public void checkNotClosed() {
    check(closed);
  }

  private void check(boolean ended) {
    if (ended) {
      throw new IllegalStateException("The store in " + directory + " is closed");
    }
  }

  /** Runs something that reads mapped files but no live state, keeping them mapped meanwhile. */
  public <R extends @Nullable Object> R whileMapped(Supplier<R> action) {
    try {
      return pinnedReaders.get(
          () -> {
            checkNotClosed();
            return action.get();
          });
    } catch (PageDamage e) {
      throw health.noteDamage(e);
    }
  }

  /**
   * Runs a long reading of pinned files. It is given a pause to call often, in which other files
   * can be unmapped, and which throws once the store is closing.
   */
  public void whileMapped(Consumer<Runnable> reading) {
    Runnable pause =
        () -> {
          pinnedReaders.letPass();
          checkNotClosing();
        };
    whileMapped(
        () -> {
          reading.accept(pause);
          return true;
        });
  }

  /**
   * Has a reader that is {@link #whileMapped} step out for a moment, if somebody waits for that.
   */
  public void pauseMapped() {
    pinnedReaders.letPass();
    checkNotClosed();
  }

  /** Has a reader that is {@link #whileMapped} step out for as long as an action takes. */
  public void outsideMapped(Runnable action) {
    outside.run(action);
    checkNotClosed();
  }

  /** See {@link WriteLock#tryWithoutReaders}. */
  void tryWithoutReaders(Runnable unmap) {
    if (pinnedReaders.tryClose(UNMAP_PATIENCE)) {
      liveReaders.close();
      try {
        unmap.run();
      } finally {
        liveReaders.open();
        pinnedReaders.open();
      }
    }
  }

  /** Is called by the {@link WriteLock}, since no failure under it may leave a latch closed. */
  void reopen() {
    if (!closing) {
      liveReaders.open();
      pinnedReaders.open();
    }
  }

  /** See {@link WriteLock#stopWrites}. */
  void beginClosing() {
    closing = true;
  }

  /** Waits for the readers inside, and refuses all later ones. The store must be closing. */
  public void turnReadersAway() {
    pinnedReaders.close();
    liveReaders.close();
    closed = true;
    liveReaders.open();
    pinnedReaders.open();
  }
}
