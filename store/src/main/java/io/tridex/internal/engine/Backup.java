package io.tridex.internal.engine;

import io.tridex.error.CorruptionException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.Mapping;
import io.tridex.internal.disk.OutputFile;
import io.tridex.internal.index.Epochs;
import io.tridex.internal.index.PageFile;
import io.tridex.internal.log.Address;
import io.tridex.internal.log.Segment;
import io.tridex.internal.log.Segments;
import java.util.List;

/**
 * Copies the last checkpoint and the log up to now. Both are immutable, so all it takes of the live
 * store is a pin; a target that stalls holds up nothing else. Every byte is checked before it is
 * copied: a backup must not hide damage.
 */
final class Backup {
  private static final int CHUNK = 1 << 18;

  private final Core core;
  private final Checkpointer checkpointer;
  private final Disk target;

  private byte[] manifest = {};
  private List<PageFile> pageFiles = List.of();
  private long firstSegment;
  private long end;

  Backup(Core core, Checkpointer checkpointer, Disk target) {
    this.core = core;
    this.checkpointer = checkpointer;
    this.target = target;
  }

  void run() {
    core.checkOpen(core.closing);
    StoreDirectory.beginCopy(target);
    Epochs.Pin pin = core.writeLock.get(this::capture);
    try (pin) {
      for (long number = firstSegment; number <= Address.segment(end); number++) {
        copy(core.segments.get(number));
      }
      if (manifest.length > 0 && pageFiles.stream().allMatch(this::copy)) {
        target.replace(Manifest.NAME, manifest);
      }
    }

    StoreDirectory.finishCopy(target);
  }

  private Epochs.Pin capture() {

    core.checkOpen(core.closing);
    checkpointer.awaitIdle();
    if (core.log != null && !core.failure.isSet()) {
      // With a mark at its end, damage anywhere in the copy is told from a torn write.
      core.log.force(core.log.end());
      core.log.mark();
    }
    end = core.logEnd();
    Manifest current = Manifest.read(core.disk);
    firstSegment = core.committed.firstSegment;
    // Without index files the copy is still whole; it rebuilds them when it is first opened.
    if (current != null
        && !core.failure.isSet()
        && !core.indexesDamaged
        && checkpointer.files.namesCurrentFiles()) {
      manifest = core.disk.read(Manifest.NAME);
      pageFiles = core.pages.files().current();
      firstSegment = current.firstSegment;
    }
    return core.epochs.pin();
  }

  private void copy(Segment segment) {
    core.whileMapped(pause -> Segments.check(segment, end, pause));
    copy(segment.name(), segment.file(), Segments.length(segment, end));
  }

  private boolean copy(PageFile file) {
    try {
      core.whileMapped(pause -> file.check(true));
    } catch (CorruptionException e) {
      return false;
    }
    copy(file.name(), file.mapping(), file.mapping().size());
    return true;
  }

  private void copy(String name, Mapping source, int length) {
    try (OutputFile file = target.open(name)) {
      for (int offset = 0; offset < length; offset += CHUNK) {
        int from = offset;
        byte[] bytes = core.whileMapped(() -> source.bytes(from, Math.min(CHUNK, length - from)));
        file.write(offset, bytes, 0, bytes.length);
      }
      file.force();
    }
  }
}
