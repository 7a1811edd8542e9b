package io.tridex.internal.engine;

import static java.util.Objects.requireNonNull;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import io.tridex.error.CorruptionException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.index.Epochs;
import io.tridex.internal.index.PageDamage;
import io.tridex.internal.index.PageFiles;
import io.tridex.internal.index.Pages;
import io.tridex.internal.index.Prefetch;
import io.tridex.internal.log.Address;
import io.tridex.internal.log.FirstFailure;
import io.tridex.internal.log.LogWriter;
import io.tridex.internal.log.Segment;
import io.tridex.internal.log.Segments;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What all parts of an open store share, with the rules for touching it. */
final class Core {
  /** A record of up to this size is read with no allocation. */
  static final int SCRATCH_BYTES = 2048;

  private static final ThreadLocal<byte[]> SCRATCH =
      ThreadLocal.withInitial(() -> new byte[SCRATCH_BYTES]);

  final Disk disk;
  final Settings settings;
  final Tuning tuning;
  final Segments segments;
  final Epochs epochs = new Epochs();
  final Pages pages;
  final FirstFailure failure = new FirstFailure();

  /** Tells this store's cursors from others'. It is no hash that places a key. */
  final int cursorTag;

  /** The most ops that are applied at a time. */
  final int stagedOps;

  /** Held by the one thread that may append to the log and change states. */
  final WriteLock writeLock;

  /** Guarded by the write lock. */
  final Prefetch prefetch = new Prefetch();

  /** Held open by readers of {@link #committed}; closed by the writer while it changes that. */
  final Latch liveReaders = new Latch();

  /** Held open by readers of pinned states; closed, with the other, while files are unmapped. */
  final Latch pinnedReaders = new Latch();

  /** Read under the write lock or {@link #liveReaders}; changed under both. */
  State committed;

  /** Set once, at opening. Null in a read-only store. */
  @Nullable LogWriter log;

  /** Set first when closing: no write may begin. */
  volatile boolean closing;

  /** Set with both latches closed: the files are gone. */
  volatile boolean closed;

  /** Set when the indexes must be rebuilt from the log before the next write. */
  volatile boolean indexesDamaged;

  /** Set, with {@link #liveReaders} closed, when a commit was applied only in part. */
  volatile boolean halfApplied;

  private final Hasher64 hasher;
  private final Map<Integer, Counters> counters = new ConcurrentHashMap<>();
  private final AtomicInteger lastDefinitionId = new AtomicInteger();

  Core(Disk disk, Settings settings, Segments segments) {
    this.disk = disk;
    this.settings = settings;
    this.tuning = settings.tuning();
    this.segments = segments;
    this.stagedOps = (int) Math.min(tuning.stagedOps(), Math.max(4, settings.cacheBytes() >> 15));
    this.writeLock = new WriteLock(disk.path(""), settings, this::openLatches);
    this.cursorTag = (int) Hashing.komihash5_0(~segments.seed()).hashLongToLong(0);
    this.hasher = Hashing.komihash5_0(segments.seed());
    this.pages =
        new Pages(
            tuning.geometry(),
            epochs,
            new PageFiles(disk, settings.readOnly()),
            settings.cacheBytes());
    this.committed = new State(this);
  }

  /**
   * No failure may leave a latch closed. Only the holder of the write lock closes one, until the
   * store is closing: from then on they are the {@link Closer}'s.
   */
  private void openLatches() {
    if (!closing) {
      liveReaders.open();
      pinnedReaders.open();
    }
  }

  LogWriter log() {
    return requireNonNull(log);
  }

  /** Returns the weight of dirty pages at which they are written out. */
  long dirtyLimit() {
    return settings.cacheBytes() / 4;
  }

  /** Returns the address after the last frame. */
  long logEnd() {
    Segment last = segments.last();
    return Address.of(last.number(), last.end());
  }

  /** Returns the bytes in the segments from one number up to another. */
  long logBytes(long from, long to) {
    return segments.all().stream()
        .filter(s -> s.number() >= from && s.number() < to)
        .mapToLong(Segment::end)
        .sum();
  }

  /** Returns the size that a written record claims, or 0 for one of the open transaction. */
  int writtenSize(long address) {
    return isBuffered(address)
        ? 0
        : segments.get(Address.segment(address)).entrySize(Address.offset(address));
  }

  /** Returns the calling thread's array for {@link #borrowRow}. */
  static byte[] scratch() {
    return SCRATCH.get();
  }

  /**
   * Reads a record into a reused array. The row is valid until the array is used again. Only the
   * open transaction has addresses past the log's end.
   */
  Row borrowRow(long address, byte[] scratch) {
    boolean buffered = isBuffered(address);
    Row row =
        new Row(
            buffered
                ? log().buffered(address)
                : segments.get(Address.segment(address)).entry(Address.offset(address), scratch),
            address);
    row.provisional = buffered;
    return row;
  }

  /** Has the memory of several records fetched at once; see {@link Segment#touch}. */
  void prefetch(long[] addresses, byte[] scratch) {
    int sum = 0;
    for (long address : addresses) {
      sum += segments.touch(address);
    }
    scratch[0] = (byte) sum;
  }

  private boolean isBuffered(long address) {
    return log != null && address >= log.end();
  }

  long hash(byte[] bytes, int from, int length) {
    return hasher.hashBytesToLong(bytes, from, length);
  }

  long now() {
    return settings.clock().millis();
  }

  Counters counters(int table) {
    return counters.computeIfAbsent(table, id -> new Counters());
  }

  int newDefinitionId() {
    return lastDefinitionId.updateAndGet(Math::incrementExact);
  }

  int lastDefinitionId() {
    return lastDefinitionId.get();
  }

  void sawDefinition(int id) {
    lastDefinitionId.accumulateAndGet(id, Math::max);
  }

  /** Has the indexes rebuilt, and returns the error for the caller that met the damage. */
  CorruptionException noteDamage(PageDamage damage) {
    indexesDamaged = true;
    return damage.toCorruption();
  }

  /** Runs something that reads mapped files but no live state, keeping them mapped meanwhile. */
  <R extends @Nullable Object> R whileMapped(Supplier<R> action) {
    try {
      return pinnedReaders.get(
          () -> {
            checkOpen(closed);
            return action.get();
          });
    } catch (PageDamage e) {
      throw noteDamage(e);
    }
  }

  /**
   * Runs a long reading of pinned files. It is given a pause to call often, in which other files
   * can be unmapped, and which throws once the store is closing.
   */
  void whileMapped(Consumer<Runnable> reading) {
    Runnable pause =
        () -> {
          pinnedReaders.letPass();
          checkOpen(closing);
        };
    whileMapped(
        () -> {
          reading.accept(pause);
          return true;
        });
  }

  /** Throws if the given flag, {@link #closing} or {@link #closed}, is set. */
  void checkOpen(boolean flag) {
    if (flag) {
      throw new IllegalStateException("The store in " + disk.path("") + " is closed");
    }
  }
}
