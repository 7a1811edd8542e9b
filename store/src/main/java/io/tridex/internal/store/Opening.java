package io.tridex.internal.store;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.checkpoint.Checkpointer;
import io.tridex.internal.checkpoint.Recovery;
import io.tridex.internal.checkpoint.RetiredFiles;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.host.Retry;
import io.tridex.internal.index.Epochs;
import io.tridex.internal.index.PageDamage;
import io.tridex.internal.index.PageFiles;
import io.tridex.internal.index.Pages;
import io.tridex.internal.lock.CommittedState;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.lock.IndexHealth;
import io.tridex.internal.lock.WriteLock;
import io.tridex.internal.log.FirstFailure;
import io.tridex.internal.log.Log;
import io.tridex.internal.log.Segments;
import io.tridex.internal.query.LiveQueries;
import io.tridex.internal.record.KeyHasher;
import io.tridex.internal.record.LogRows;
import io.tridex.internal.repair.Backup;
import io.tridex.internal.repair.Verifier;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.state.HotKeys;
import io.tridex.internal.state.State;
import io.tridex.internal.upkeep.Compactor;
import io.tridex.internal.upkeep.Expirer;
import io.tridex.internal.upkeep.Upkeep;
import io.tridex.internal.watch.Watchers;
import io.tridex.internal.write.ExpiryQueue;
import io.tridex.internal.write.Writer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to open a store: it makes the parts, from the bottom up, and hands each those that it
 * uses. If it fails, it gives back all that it has taken.
 */
final class Opening {
  private final Disk disk;
  private final Settings settings;

  private @Nullable Runnable unlock;
  private @Nullable Segments segments;
  private @Nullable Runnable closeFiles;
  private @Nullable ByteStore store;

  private Opening(Disk disk, Settings settings) {
    this.disk = disk;
    this.settings = settings;
  }

  /** Opens the store in a directory, which {@code claim} locks. */
  static ByteStore open(Disk disk, Settings settings, Supplier<Runnable> claim) {
    Opening opening = new Opening(disk, settings);
    Runnable giveBack = opening::giveBack;
    try {
      return opening.take(claim);
    } catch (RuntimeException | Error e) {
      Retry.whileHeapIsFull(giveBack);
      if (e instanceof PageDamage damage) {
        throw damage.toCorruption();
      }
      throw e;
    }
  }

  private ByteStore take(Supplier<Runnable> claim) {
    unlock = claim.get();
    segments = Segments.open(disk);
    Log log = new Log(segments);
    PageFiles files = new PageFiles(disk, settings.readOnly());
    Pages pages =
        new Pages(settings.tuning().geometry(), new Epochs(), files, settings.cacheBytes());
    closeFiles = () -> Closer.closeFiles(log, pages);
    IndexHealth health = new IndexHealth();
    Gate gate = new Gate(disk.path(""), health);
    WriteLock writeLock = new WriteLock(disk.path(""), settings, gate);
    return writeLock.get(() -> assemble(log, pages, health, gate, writeLock));
  }

  /** Runs under the write lock, as all must that sets or reads the committed state. */
  private ByteStore assemble(
      Log log, Pages pages, IndexHealth health, Gate gate, WriteLock writeLock) {
    FirstFailure failure = new FirstFailure();
    HotKeys hot = new HotKeys(settings.hotKeyBytes(), pages.budget()::reserveForHotKeys);
    State empty = new State(pages, new LogRows(log), new KeyHasher(log.segments().seed()), hot);
    CommittedState committed = new CommittedState(empty, writeLock, gate, health);

    RetiredFiles retired =
        new RetiredFiles(disk, log.segments(), pages.files(), pages.epochs(), writeLock);
    Checkpointer checkpointer =
        new Checkpointer(disk, settings, log, pages, failure, committed, health, gate, retired);
    Recovery recovery =
        new Recovery(disk, settings, log, pages, failure, committed, health, checkpointer);
    recovery.open();

    Watchers watchers =
        new Watchers(
            settings.sync() ? end -> log.writer().force(end) : end -> {},
            settings.tuning().patienceNanos());
    ExpiryQueue expiries = new ExpiryQueue(writeLock);
    Writer writer =
        new Writer(
            disk.path(""),
            settings,
            log,
            pages,
            failure,
            writeLock,
            gate,
            health,
            committed,
            checkpointer,
            recovery,
            watchers,
            expiries);
    LiveQueries queries =
        new LiveQueries(committed, gate, health, failure, settings.clock(), writer::repair);

    Expirer expirer = new Expirer(writer, writeLock, committed, expiries, watchers, settings);
    Compactor compactor =
        new Compactor(
            settings,
            log.segments(),
            gate,
            queries,
            writer,
            writeLock,
            committed.forWriter().firstSegment());
    Upkeep upkeep =
        new Upkeep(
            settings,
            log,
            failure,
            gate,
            health,
            queries,
            writer,
            checkpointer,
            retired,
            compactor,
            expirer,
            writeLock);

    store =
        new ByteStore(
            settings.tuning().planning(),
            gate,
            pages,
            queries,
            writer,
            watchers.waiters(),
            upkeep,
            new Backup(disk, log, pages.files(), failure, writeLock, gate, committed, checkpointer),
            new Verifier(disk, log, pages.files(), writeLock, gate, health, checkpointer, queries),
            new Gauges(log, pages, checkpointer),
            new Closer(
                log,
                failure,
                writeLock,
                gate,
                checkpointer,
                watchers,
                writer,
                pages,
                retired,
                upkeep,
                requireNonNull(unlock)));
    upkeep.start();
    return store;
  }

  private void giveBack() {
    try {
      if (store != null) {
        store.close();
      } else if (closeFiles != null) {
        closeFiles.run();
      } else if (segments != null) {
        segments.close();
      }
    } catch (RuntimeException e) {
      // The failure of the opening is the one to tell.
    }
    if (store == null && unlock != null) {
      unlock.run();
    }
  }
}
