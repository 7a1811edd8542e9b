package io.tridex.internal.engine;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.host.Retry;
import io.tridex.internal.index.PageDamage;
import io.tridex.internal.log.Segments;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One attempt to open a store. If it fails, it gives back all that it has taken. */
final class Opening {
  private @Nullable Runnable unlock;
  private @Nullable Segments segments;
  private @Nullable Core core;
  private @Nullable ByteStore engine;

  private Opening() {}

  /** Opens the store in a directory, which {@code claim} locks. */
  static ByteStore open(Disk disk, Settings settings, Supplier<Runnable> claim) {
    Opening opening = new Opening();
    Runnable giveBack = opening::giveBack;
    try {
      return opening.take(disk, settings, claim);
    } catch (RuntimeException | Error e) {
      Retry.whileHeapIsFull(giveBack);
      if (e instanceof PageDamage damage) {
        throw damage.toCorruption();
      }
      throw e;
    }
  }

  private ByteStore take(Disk disk, Settings settings, Supplier<Runnable> claim) {
    unlock = claim.get();
    segments = Segments.open(disk);
    core = new Core(disk, settings, segments);
    engine = new ByteStore(core, unlock);
    engine.startUpkeep();
    return engine;
  }

  private void giveBack() {
    try {
      if (engine != null) {
        engine.close();
      } else if (core != null) {
        Closer.closeFiles(core);
      } else if (segments != null) {
        segments.close();
      }
    } catch (RuntimeException e) {
      // The failure of the opening is the one to tell.
    }
    if (engine == null && unlock != null) {
      unlock.run();
    }
  }
}
