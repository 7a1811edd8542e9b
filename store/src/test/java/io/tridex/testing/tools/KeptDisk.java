package io.tridex.testing.tools;

import io.tridex.Bridge;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.index.PageFile;
import io.tridex.internal.settings.Tuning;

/** A directory on the heap that keeps its files when a store closes, so that it can be reopened. */
public final class KeptDisk {
  private final Disk files = new MemoryDisk();

  /** Opens the store with tiny pages and no background threads. */
  public Store open(Options options) {
    return open(options, Tuning.tiny(false, 1));
  }

  public Store open() {
    return open(Options.defaults());
  }

  public Store open(Options options, Tuning tuning) {
    Runnable keepFiles = () -> {};
    Disk unlocked =
        Disks.intercept(
            files, (method, arguments, call) -> method.equals("lock") ? keepFiles : call.proceed());
    return Bridge.open(unlocked, options, tuning);
  }

  public void deleteIndexFiles(boolean withManifest) {
    files.list().stream()
        .filter(name -> PageFile.FILES.matches(name) || (withManifest && name.startsWith("check")))
        .forEach(files::delete);
  }
}
