package io.tridex.internal.disk;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The end of the log as this store knows it. Release 1.0.0 leaves no owner record, so this is how a
 * writer that has come and gone is noticed: it cannot commit without changing the newest segment or
 * starting the next. Guarded by the {@link Ownership}.
 */
final class LogTip {
  static final NumberedFiles SEGMENTS = new NumberedFiles("log-");

  /** How long an unchanged time of the directory is taken to mean unchanged names. */
  private static final long TRUST_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Path directory;
  private final List<LogOutput> open = new ArrayList<>();
  private long newest;
  private File successor;

  /** The directory's time when the names were last looked at, if any change would alter it. */
  private @Nullable FileTime settled;

  private long settledAt;

  /** The newest segment at locking. Until the store itself writes the log, it must stay so. */
  private @Nullable BasicFileAttributes untouched;

  LogTip(Path directory, List<String> names) throws IOException {
    this.directory = directory;
    for (String name : names) {
      newest = SEGMENTS.matches(name) ? Math.max(newest, SEGMENTS.number(name)) : newest;
    }
    untouched = newest == 0 ? null : newestNow();
    successor = segment(newest + 1).toFile();
  }

  private Path segment(long number) {
    return directory.resolve(SEGMENTS.name(number));
  }

  private BasicFileAttributes newestNow() throws IOException {
    return Files.readAttributes(segment(newest), BasicFileAttributes.class);
  }

  /** Is told before the store itself creates, opens, replaces or deletes a file. */
  void changing(String name) {
    if (!SEGMENTS.matches(name)) {
      return;
    }
    long number = SEGMENTS.number(name);
    if (number >= newest) {
      successor = segment(number + 1).toFile();
      newest = number;
      untouched = null;
    }
    open.removeIf(output -> output.name.equals(name));
  }

  void opened(LogOutput output) {
    open.add(output);
  }

  void closed(LogOutput output) {
    open.remove(output);
  }

  /** Without the heap it allocates nothing, and misses a file that was replaced. */
  @Nullable Loss inspect(boolean useHeap) throws IOException {
    FileTime time = useHeap ? Files.getLastModifiedTime(directory) : null;
    boolean sameNames =
        time != null && time.equals(settled) && System.nanoTime() - settledAt < TRUST_NANOS;
    // Worked out before the names are looked at, so that no change can fall between the two.
    FileTime past = time != null && !sameNames && isPast(time) ? time : null;
    if (!sameNames && successor.exists()) {
      return Loss.LOG_WRITTEN;
    }
    for (int i = 0; i < open.size(); i++) {
      Loss loss = open.get(i).inspect(useHeap, sameNames);
      if (loss != null) {
        return loss;
      }
    }
    if (!sameNames) {
      settled = past;
      settledAt = System.nanoTime();
    }
    return untouched != null && useHeap ? compareWith(untouched) : null;
  }

  /** File times are coarse: to a tick of the kernel, and on some file systems to two seconds. */
  private static boolean isPast(FileTime time) {
    long millis = time.toMillis();
    return System.currentTimeMillis() - millis > (millis % 1000 == 0 ? 3000 : 50);
  }

  private @Nullable Loss compareWith(BasicFileAttributes before) throws IOException {
    try {
      BasicFileAttributes now = newestNow();
      if (!Objects.equals(now.fileKey(), before.fileKey())) {
        return Loss.LOG_REPLACED;
      }
      return now.size() == before.size() && now.lastModifiedTime().equals(before.lastModifiedTime())
          ? null
          : Loss.LOG_WRITTEN;
    } catch (NoSuchFileException e) {
      return Loss.LOG_DELETED;
    }
  }
}
