package io.tridex.internal.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tridex.internal.host.Pause;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The line that a writer keeps in the lock file; docs/format.md has its words. It keeps others out
 * while the writer's lock is dropped, and tells the writer if one of them took over all the same.
 *
 * <p>A record is never believed for being there. Its owner must be seen to have the directory open,
 * or must answer, so no dead process, reused process id or copied directory blocks an opening.
 */
final class OwnerRecord {
  /** How long an owner that cannot be seen, as in another container, has to answer. */
  private static final long ANSWER_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
  private static final int TOKEN = 16;
  private static final int PULSE = TOKEN + 1;

  /** Compiled only when a record is found, which after a clean close it is not. */
  private static final String LINE = "[0-9a-f]{16} [a-z] (\\S+)(?: (\\S+ \\d+ \\d+ \\d+))?.*\n";

  private final RandomAccessFile file;
  private final byte[] token = new byte[TOKEN];
  private final byte[] found = new byte[TOKEN];
  private boolean signed;
  private int pulses;

  /** The file stays the caller's. It must be the one descriptor that holds the lock. */
  OwnerRecord(RandomAccessFile file) {
    this.file = file;
  }

  /** Returns whether another writer still has the store open. The caller holds the lock. */
  boolean hasLivingOwner(Path directory, String name) throws IOException {
    String first = read();
    if (first.isEmpty()) {
      return false;
    }
    Matcher words = Pattern.compile(LINE).matcher(first);
    if (!words.lookingAt() || !words.group(1).equals(inode(directory.resolve(name)))) {
      return false;
    }
    String address = words.group(2);
    return switch (address == null
        ? DirectoryHandle.State.UNKNOWN
        : DirectoryHandle.stateOf(address, directory)) {
      case OPEN -> true;
      case CLOSED -> false;
      case UNKNOWN -> answers(first);
    };
  }

  /** An owner that finds its lock taken changes the record's pulse. One that closes empties it. */
  private boolean answers(String first) throws IOException {
    for (long start = System.nanoTime(); System.nanoTime() - start < ANSWER_NANOS; ) {
      Pause.nanos(POLL_NANOS);
      String now = read();
      if (!now.equals(first)) {
        return !now.isEmpty();
      }
    }
    return false;
  }

  private synchronized String read() throws IOException {
    byte[] bytes = new byte[512];
    file.seek(0);
    return new String(bytes, 0, Math.max(0, file.read(bytes)), ISO_8859_1);
  }

  private static String inode(Path path) throws IOException {
    return String.valueOf(Files.getAttribute(path, "unix:ino"));
  }

  /** Makes the record this process's. It need not be durable: a power cut ends the owner too. */
  synchronized void sign(Path path, @Nullable DirectoryHandle handle) throws IOException {
    String random = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    String line =
        String.join(" ", random, "a", inode(path), handle == null ? "-" : handle.address());
    byte[] bytes = line.concat("\n").getBytes(ISO_8859_1);
    try {
      file.seek(0);
      file.write(bytes);
      file.setLength(bytes.length);
    } catch (IOException e) {
      // A full disk is no reason to refuse the store. The lock and the checks of the log remain.
      file.setLength(0);
    }
    readToken(token);
    signed = true;
  }

  /** Returns whether somebody has replaced the record since {@link #sign}. Allocates nothing. */
  synchronized boolean isReplaced() throws IOException {
    if (!signed) {
      return false;
    }
    readToken(found);
    return !Arrays.equals(found, token);
  }

  private void readToken(byte[] target) throws IOException {
    Arrays.fill(target, (byte) 0);
    file.seek(0);
    var unused = file.read(target);
  }

  /** Shows an opener that holds the lock that this owner lives. */
  synchronized void pulse() throws IOException {
    if (signed && token[0] != 0 && !isReplaced()) {
      file.seek(PULSE);
      file.write('a' + Math.floorMod(++pulses, 26));
    }
  }

  /** Empties the record if it is still this owner's, which spares the next opener its wait. */
  synchronized void erase() throws IOException {
    if (signed && !isReplaced()) {
      file.setLength(0);
    }
    signed = false;
  }
}
