package io.tridex.internal.repair;

import io.tridex.error.CorruptionException;
import io.tridex.internal.checkpoint.Checkpointer;
import io.tridex.internal.checkpoint.Manifest;
import io.tridex.internal.checkpoint.StoreDirectory;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.Mapping;
import io.tridex.internal.disk.OutputFile;
import io.tridex.internal.index.Epochs;
import io.tridex.internal.index.PageFile;
import io.tridex.internal.index.PageFiles;
import io.tridex.internal.lock.CommittedState;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.lock.WriteLock;
import io.tridex.internal.log.Address;
import io.tridex.internal.log.FirstFailure;
import io.tridex.internal.log.Log;
import io.tridex.internal.log.Segment;
import io.tridex.internal.log.Segments;
import java.util.List;

/**
 * Copies the last checkpoint and the log up to now. Both are immutable, so all it takes of the live
 * store is a pin; a target that stalls holds up nothing else. Every byte is checked before it is
 * copied: a backup must not hide damage.
 */
public final class Backup {
  private static final int CHUNK = 1 << 18;

  /** What is to be copied. It is made before the pin, so that no failure can lose that. */
  private static final class Contents {
    byte[] manifest = {};
    List<PageFile> pageFiles = List.of();
    long firstSegment;
    long end;
  }

  private final Disk disk;
  private final Log log;
  private final PageFiles files;
  private final FirstFailure failure;
  private final WriteLock writeLock;
  private final Gate gate;
  private final CommittedState committed;
  private final Checkpointer checkpointer;

  public Backup(
      Disk disk,
      Log log,
      PageFiles files,
      FirstFailure failure,
      WriteLock writeLock,
      Gate gate,
      CommittedState committed,
      Checkpointer checkpointer) {
    this.disk = disk;
    this.log = log;
    this.files = files;
    this.failure = failure;
    this.writeLock = writeLock;
    this.gate = gate;
    this.committed = committed;
    this.checkpointer = checkpointer;
  }

  public void copyTo(Disk target) {
    gate.checkNotClosing();
    StoreDirectory.beginCopy(target);
    Contents contents = new Contents();
    Epochs.Pin pin = writeLock.get(() -> capture(contents));
    try (pin) {
      for (long number = contents.firstSegment; number <= Address.segment(contents.end); number++) {
        copy(log.segments().get(number), contents.end, target);
      }
      if (contents.manifest.length > 0
          && contents.pageFiles.stream().allMatch(file -> copy(file, target))) {
        target.replace(Manifest.NAME, contents.manifest);
      }
    }
    StoreDirectory.finishCopy(target);
  }

  private Epochs.Pin capture(Contents contents) {

    gate.checkNotClosing();
    checkpointer.awaitIdle();
    if (log.isWritable() && !failure.isSet()) {
      // With a mark at its end, damage anywhere in the copy is told from a torn write.
      log.writer().force(log.writer().end());
      log.writer().mark();
    }
    contents.end = log.end();
    Manifest current = Manifest.read(disk);
    contents.firstSegment = committed.forWriter().firstSegment();
    // Without index files the copy is still whole; it rebuilds them when it is first opened.
    if (current != null && checkpointer.isWholeOnDisk()) {
      contents.manifest = disk.read(Manifest.NAME);
      contents.pageFiles = files.current();
      contents.firstSegment = current.firstSegment();
    }
    return committed.forWriter().pin();
  }

  private void copy(Segment segment, long end, Disk target) {
    gate.whileMapped(pause -> Segments.check(segment, end, pause));
    copy(segment.name(), segment.file(), Segments.length(segment, end), target);
  }

  private boolean copy(PageFile file, Disk target) {
    try {
      gate.whileMapped(pause -> file.check(true));
    } catch (CorruptionException e) {
      return false;
    }
    copy(file.name(), file.mapping(), file.mapping().size(), target);
    return true;
  }

  private void copy(String name, Mapping source, int length, Disk target) {
    try (OutputFile file = target.open(name)) {
      for (int offset = 0; offset < length; offset += CHUNK) {
        int from = offset;
        byte[] bytes = gate.whileMapped(() -> source.bytes(from, Math.min(CHUNK, length - from)));
        file.write(offset, bytes, 0, bytes.length);
      }
      file.force();
    }
  }
}
