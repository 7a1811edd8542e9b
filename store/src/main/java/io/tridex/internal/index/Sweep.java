package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.log.ByteWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gathers the live pages of mostly dead files into new ones. Pages keep their ids when they move,
 * so no parent changes and the writer is not involved. A dead page never comes to life, so a sweep
 * can go on, without a pin, until more pages are written.
 */
public final class Sweep {
  /** A file with a smaller share of live pages is worth copying for its own sake. */
  private static final double SPARSE = 0.6;

  /** However short the room, no copy is made that frees less than this share of its files. */
  private static final double LEAST_GAIN = 0.2;

  /** The most that a squeeze copies before the files that it replaces can be deleted. */
  public static final int STEP_BYTES = 16 << 20;

  private final Pages pages;
  private final PageFiles files;
  private final long epoch;
  private final int fileBytes;
  private final Map<PageFile, BitSet> live = new HashMap<>();

  Sweep(Pages pages, List<PageHandle> roots, long epoch, int fileBytes) {
    this.pages = pages;
    this.files = pages.files();
    this.epoch = epoch;
    this.fileBytes = fileBytes;
    files.current().forEach(file -> live.put(file, new BitSet()));
    roots.forEach(this::mark);
  }

  private void mark(PageHandle page) {
    PageFile file = PageFiles.covering(files.current(), page.id);
    int index = file == null ? -1 : file.indexOf(page.id);
    if (file == null || index < 0) {
      throw files.missing(page.id);
    }
    if (marks(file).get(index)) {
      return;
    }
    marks(file).set(index);
    if (page.kind == PageKind.BRANCH) {
      for (PageHandle child : pages.branch(page).children) {
        if (child != null) {
          mark(child);
        }
      }
    }
  }

  private BitSet marks(PageFile file) {
    return requireNonNull(live.get(file));
  }

  private double share(PageFile file) {
    return (double) marks(file).cardinality() / file.summary.count();
  }

  private static long payload(PageFile file) {
    return Math.max(0, file.summary.length() - PageFileBuilder.OVERHEAD);
  }

  private long liveBytes(PageFile file) {
    return (long) (share(file) * payload(file));
  }

  /** Returns roughly the least that {@link #squeeze} could bring the files to. */
  public long leastBytes() {
    return (long)
        (files.current().stream().mapToLong(this::liveBytes).sum() * (1 + LEAST_GAIN / 2));
  }

  /**
   * Replaces all files that are mostly dead or small.
   *
   * @param thorough whether to replace every file that has any dead page
   */
  public void gatherSparse(boolean thorough) {
    List<PageFile> run = new ArrayList<>();
    for (PageFile file : files.current()) {
      boolean small = payload(file) < Math.min(fileBytes / 2, 2 * PageFileBuilder.OVERHEAD);
      if (small || share(file) < (thorough ? 1 : SPARSE)) {
        run.add(file);
      } else {
        gather(run, fileBytes);
        run.clear();
      }
    }
    gather(run, fileBytes);
    files.bytesAfterSweep = files.bytes();
  }

  /**
   * Brings the files down to a size, by the copies that free most. Returns false if it stopped
   * early because the copies, beside the files that they replace, would pass {@code peak}.
   */
  public boolean squeeze(long target, long peak) {
    long room = peak - files.bytes();
    boolean copied = false;
    for (List<PageFile> run = bestRun();
        !run.isEmpty() && files.bytes() > target;
        run = bestRun()) {
      long copy = copyBytes(run.stream().mapToLong(this::liveBytes).sum());
      if (copied && copy > room) {
        return false;
      }
      long before = files.bytes();
      gather(run, Integer.MAX_VALUE);
      if (files.bytes() >= before) {
        break; // The live pages are much larger than the dead ones.
      }
      room -= copy;
      copied |= copy > 0;
    }
    files.bytesAfterSweep = files.bytes();
    return true;
  }

  private static long copyBytes(long liveBytes) {
    return liveBytes == 0 ? 0 : liveBytes + PageFileBuilder.OVERHEAD;
  }

  /** Returns the neighbours whose gathering into one file frees the largest share, or none. */
  private List<PageFile> bestRun() {
    List<PageFile> all = files.current();
    long[] liveBytes = all.stream().mapToLong(this::liveBytes).toArray();
    List<PageFile> best = List.of();
    double bestGain = LEAST_GAIN;
    for (int from = 0; from < all.size(); from++) {
      long total = 0;
      long kept = 0;
      for (int to = from; to < all.size(); to++) {
        total += all.get(to).summary.length();
        kept += liveBytes[to];
        if (to > from && kept > Math.min(fileBytes, STEP_BYTES)) {
          break;
        }
        double gain = 1 - (double) copyBytes(kept) / total;
        if (gain > bestGain) {
          bestGain = gain;
          best = all.subList(from, to + 1);
        }
      }
    }
    return best;
  }

  /** Replaces a run of neighbouring files by files of their live pages. */
  private void gather(List<PageFile> run, int bytesEach) {
    if (run.isEmpty() || (run.size() == 1 && share(run.get(0)) == 1)) {
      return;
    }
    List<PageFile> added = new ArrayList<>();
    PageFileBuilder builder = new PageFileBuilder();
    ByteWriter record = new ByteWriter(0);
    for (PageFile file : run) {
      BitSet marks = marks(file);
      for (int index = marks.nextSetBit(0); index >= 0; index = marks.nextSetBit(index + 1)) {
        long id = file.idAt(index);
        file.copy(index, id, record);
        builder.add(id, record);
        if (builder.bytes() >= bytesEach) {
          added.add(finish(builder));
        }
      }
    }
    if (builder.bytes() > 0) {
      added.add(finish(builder));
    }
    files.replace(run, added);
  }

  private PageFile finish(PageFileBuilder builder) {
    PageFile file = files.finish(builder, epoch);
    BitSet all = new BitSet();
    all.set(0, file.summary.count());
    live.put(file, all);
    return file;
  }
}
