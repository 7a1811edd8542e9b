package io.tridex.internal.index;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.leaf.Image;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds stored pages by id. The current files hold disjoint, rising ranges of ids. A file that has
 * been replaced stays readable until it is released, since a pin may need pages that were not
 * carried over.
 *
 * <p>Any thread may read. One checkpoint at a time adds and replaces files.
 */
public final class PageFiles implements AutoCloseable {
  /**
   * The files that are open.
   *
   * @param others those that have been replaced, and those that are not current yet
   */
  private record Open(List<PageFile> current, List<PageFile> others) {}

  private final Disk disk;
  private final boolean readOnly;

  /** Where a read-only store puts the pages that outgrow its heap. */
  private @Nullable Disk scratch;

  /** Changed under this object's monitor. */
  private volatile Open open = new Open(List.of(), List.of());

  private long nextId = 1;
  private long nextNumber;

  /** The size of the current files when they were last searched for dead pages. */
  long bytesAfterSweep;

  public PageFiles(Disk disk, boolean readOnly) {
    this.disk = disk;
    this.readOnly = readOnly;
    nextNumber = Arrays.stream(PageFile.FILES.numbers(disk)).max().orElse(0) + 1;
  }

  /**
   * Opens the files that {@link #write} listed.
   *
   * @param checkBytes the most that is worth checking now rather than page by page
   */
  public void open(ByteReader in, long checkBytes) {
    nextId = in.varint();
    bytesAfterSweep = in.varint();
    Set<String> present = new HashSet<>(disk.list());
    for (int left = in.count(); left > 0; left--) {
      PageFile.Summary summary = PageFile.Summary.read(in);
      String name = PageFile.FILES.name(summary.number());
      if (!present.contains(name)) {
        throw new PageDamage(disk.path(name), "the index file is missing", null);
      }
      replace(List.of(), List.of(map(disk, summary, 0)));
    }
    boolean small = bytes() <= checkBytes;
    current().forEach(file -> file.check(small));
  }

  /** Reads past what {@link #write} wrote, for a store whose files are open already. */
  public static void skip(ByteReader in) {
    in.varint();
    in.varint();
    for (int left = in.count(); left > 0; left--) {
      PageFile.Summary.read(in);
    }
  }

  public void write(ByteWriter out) {
    out.varint(nextId);
    out.varint(bytesAfterSweep);
    out.varint(current().size());
    current().forEach(file -> file.summary.write(out));
  }

  public List<PageFile> current() {
    return open.current;
  }

  /** Returns the files that are open but not current. No checkpoint may be adding files. */
  public List<PageFile> replaced() {
    return open.others;
  }

  /** Returns the names of the files that are open, current or replaced. */
  public Set<String> names() {
    return all().map(PageFile::name).collect(Collectors.toSet());
  }

  private Stream<PageFile> all() {
    Open now = open;
    return Stream.concat(now.current.stream(), now.others.stream());
  }

  public long bytes() {
    long bytes = 0;
    for (PageFile file : current()) {
      bytes += file.summary.length();
    }
    return bytes;
  }

  /** Returns whether the files have grown enough since the last sweep to be worth another. */
  public boolean hasGrown() {
    return bytes() > bytesAfterSweep * 3 / 2 + 4L * PageFileBuilder.OVERHEAD;
  }

  /** Returns the body of a page, on the heap and checked. */
  ByteReader read(long id) {
    PageFile file = holder(id);
    return PageFile.body(file.record(file.indexOf(id), id));
  }

  /** See {@link PageFile#copy}. */
  Image.Place copy(long id, ByteWriter into) {
    PageFile file = holder(id);
    return file.copy(file.indexOf(id), id, into);
  }

  /** See {@link PageFile#place}. */
  Image.Place place(long id) {
    PageFile file = holder(id);
    return file.place(file.indexOf(id), id);
  }

  private PageFile holder(long id) {
    Open now = open;
    PageFile file = covering(now.current, id);
    if (file != null && file.indexOf(id) >= 0) {
      return file;
    }
    for (PageFile other : now.others) {
      if (other.indexOf(id) >= 0) {
        return other;
      }
    }
    throw missing(id);
  }

  PageDamage missing(long id) {
    return new PageDamage(disk.path(""), "no index file holds page " + id, null);
  }

  /** Returns the last of some files, in order of ids, that begins at or before an id. */
  static @Nullable PageFile covering(List<PageFile> files, long id) {
    int low = 0;
    for (int high = files.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (files.get(middle).summary.firstId() <= id) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low == 0 ? null : files.get(low - 1);
  }

  long nextId() {
    return nextId++;
  }

  /** Writes a file and maps it. It is not found until {@link #replace} is told of it. */
  PageFile finish(PageFileBuilder builder, long firstEpoch) {
    if (readOnly && scratch == null) {
      scratch = disk.scratch();
    }
    Disk target = scratch == null ? disk : scratch;
    long number = nextNumber++;
    try {
      return map(target, builder.finish(target, number), firstEpoch);
    } catch (RuntimeException | Error e) {
      if (Shortage.explains(e)) {
        target.delete(PageFile.FILES.name(number)); // Each further attempt would leave one more.
      }
      throw e;
    }
  }

  private PageFile map(Disk from, PageFile.Summary summary, long firstEpoch) {
    PageFile file = new PageFile(from, summary, firstEpoch);
    try {
      replace(List.of(file), List.of());
      return file;
    } catch (RuntimeException | Error e) {
      file.mapping().close();
      throw e;
    }
  }

  /** Exchanges files, all at once or not at all. */
  public synchronized void replace(List<PageFile> old, List<PageFile> added) {
    open =
        new Open(
            exchanged(open.current, old, added)
                .sorted(Comparator.comparingLong(file -> file.summary.firstId()))
                .toList(),
            exchanged(open.others, added, old).toList());
  }

  private static Stream<PageFile> exchanged(
      List<PageFile> files, List<PageFile> out, List<PageFile> in) {
    return Stream.concat(files.stream().filter(file -> !out.contains(file)), in.stream());
  }

  /** Makes a replaced file unreadable. The caller keeps readers away, and closes the mapping. */
  public synchronized void withdraw(PageFile file) {
    open = new Open(open.current, exchanged(open.others, List.of(file), List.of()).toList());
    file.mapping().withdraw();
  }

  @Override
  public void close() {
    all().forEach(file -> file.mapping().close());
    if (scratch != null) {
      scratch.destroy();
    }
  }
}
