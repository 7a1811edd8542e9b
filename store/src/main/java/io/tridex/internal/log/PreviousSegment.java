package io.tridex.internal.log;

import io.tridex.error.StorageException;
import io.tridex.internal.disk.OpenDirectory;
import io.tridex.internal.disk.OutputFile;

/**
 * A segment that the log has left, with the rest of that move. The next force does it, outside the
 * write lock. Until then a power cut can undo the new segment's name and make this one the last
 * again, which takes back only commits that were never forced.
 *
 * <p>Guarded by the turn of the {@link GroupForce}.
 */
final class PreviousSegment implements AutoCloseable {
  private final OpenDirectory directory;
  private final OutputFile file;
  private final int end;
  private final byte[] seal;
  private boolean named;
  private boolean sealed;

  /** The file must have been forced up to its end. */
  PreviousSegment(OpenDirectory directory, OutputFile file, int end, byte[] seal) {
    this.directory = directory;
    this.file = file;
    this.end = end;
    this.seal = seal;
  }

  /** Makes the name of the segment after this one durable. */
  void forceSuccessorsName() {
    if (!named) {
      directory.force();
      named = true;
    }
  }

  /** Only after {@link #forceSuccessorsName}: a seal with no segment behind it is damage. */
  void seal() {
    if (!sealed) {
      file.write(end, seal, 0, seal.length);
      trim(file, end + seal.length);
      sealed = true;
    }
  }

  static void trim(OutputFile target, int length) {
    try {
      target.setLength(length);
    } catch (StorageException e) {
      // Windows cannot cut a mapped file. The unused end is harmless, and goes with the segment.
    }
  }

  /** May be repeated. */
  @Override
  public void close() {
    sealed = true;
    try {
      directory.close();
    } finally {
      file.close();
    }
  }
}
