package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.host.Guard;
import io.tridex.internal.host.Preload;
import io.tridex.internal.leaf.HashPatch;
import io.tridex.internal.leaf.Image;
import io.tridex.internal.leaf.Packed;
import io.tridex.internal.leaf.PositionPatch;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/**
 * The index pages as the structures see them. Leaves are read where they lie in the page files. The
 * heap holds their patches and the changed branches until a checkpoint writes them, and clean
 * branches in a {@link BranchCache}, within a {@link PageBudget}.
 *
 * <p>What is rare and long runs {@link Guard#APART}. HotSpot would otherwise compile it into each
 * caller, and a program would spend its first seconds in slow code, waiting for that.
 *
 * <p>Any thread may get bodies. Only the writer creates, changes and discards pages.
 */
public final class Pages {
  static {
    Preload.classes(
        MethodHandles.lookup(),
        List.of(PageKind.class, Branch.class, Packed.class, HashPatch.class, PositionPatch.class));
  }

  private final Geometry geometry;
  private final Epochs epochs;
  private final PageFiles files;
  private final long cacheBytes;
  private final PageBudget budget;
  private final BranchCache branches;
  private final LongAdder loads = new LongAdder();

  /** Writer only. */
  private final Drafts drafts;

  /** The last epoch that a checkpoint has taken on. Writer only. */
  private long checkpointEpoch;

  /** The last epoch whose pages have all been written. */
  private volatile long writtenEpoch;

  public Pages(Geometry geometry, Epochs epochs, PageFiles files, long cacheBytes) {
    this.geometry = geometry;
    this.epochs = epochs;
    this.files = files;
    this.cacheBytes = cacheBytes;
    this.branches = new BranchCache(cacheBytes, PageBudget.leastForBranches(cacheBytes));
    this.budget = new PageBudget(cacheBytes, branches);
    this.drafts = new Drafts(geometry, files);
  }

  /** Returns a separate set of pages that is never written or evicted. */
  public Pages unpaged() {
    return new Pages(geometry, new Epochs(), files, cacheBytes);
  }

  /** Returns whether even the branches have outgrown the cache. */
  public boolean isEvicting() {
    return branches.isEvicting();
  }

  public PageBudget budget() {
    return budget;
  }

  public Geometry geometry() {
    return geometry;
  }

  public Epochs epochs() {
    return epochs;
  }

  public PageFiles files() {
    return files;
  }

  /** Returns the writer's drafts. */
  Drafts drafts() {
    return drafts;
  }

  /** Returns drafts for any other thread, or for a walk that the writer's may interrupt. */
  Drafts newDrafts() {
    return new Drafts(geometry, files);
  }

  Branch branch(PageHandle page) {
    Branch body = (Branch) page.body;
    if (body == null || branches.isEvicting()) {
      return Guard.APART.apply(Pages::fetchBranch, this, page);
    }
    return body;
  }

  private Branch fetchBranch(PageHandle page) {
    Branch body = (Branch) page.body;
    if (body == null) {
      body = read(page);
      branches.admit(page, body);
    } else {
      branches.visited(page);
    }
    return body;
  }

  private Branch read(PageHandle page) {
    loads.increment();
    return Branch.read(files.read(page.id));
  }

  /**
   * Returns the image or the patch of a leaf; see {@link PageHandle} for its base. An image must
   * not be kept past anything that lets files be unmapped.
   */
  Object leaf(PageHandle page) {
    Object body = page.body;
    if (body == null || (body instanceof Image image && image.isGone())) {
      loads.increment();
      return Guard.APART.apply(Pages::locate, this, page);
    }
    return body;
  }

  private Image locate(PageHandle page) {
    Image image = page.kind.imageAt(files.place(page.id));
    page.body = image;
    return image;
  }

  PageHandle create(PageKind kind, Object body) {
    budget.addDirty(PageHandle.weight(body));
    return new PageHandle(kind, epochs.current(), body);
  }

  /** Returns the page itself if it may be changed in place, or else its replacement. */
  PageHandle writable(PageHandle page) {
    return page.clean || epochs.isShared(page.epoch)
        ? Guard.APART.apply(Pages::succeed, this, page)
        : page;
  }

  private PageHandle succeed(PageHandle page) {
    if (page.kind == PageKind.BRANCH && !epochs.isShared(page.epoch)) {
      return makeDirty(page);
    }
    PageHandle next = page.kind == PageKind.BRANCH ? copyBranch(page) : succeedLeaf(page);
    discard(page);
    budget.addDirty(next.weight());
    return next;
  }

  private PageHandle copyBranch(PageHandle page) {
    Branch known = (Branch) page.body;
    return new PageHandle(page.kind, epochs.current(), known == null ? read(page) : known.copy());
  }

  private PageHandle makeDirty(PageHandle page) {
    Object known = page.body;
    Object body = known == null ? read(page) : known;
    synchronized (page) {
      page.clean = false;
      page.body = body;
    }
    page.id = 0;
    page.epoch = epochs.current();
    page.superseded = false;
    if (branches.isEvicting()) {
      branches.drop(page); // It counts as dirty now, and room is too short to count it twice.
    }
    budget.addDirty(PageHandle.weight(body));
    return page;
  }

  /**
   * A leaf that a checkpoint has taken on becomes the base of a new patch. Its own base must not be
   * used again: that checkpoint may find it dead, and delete it.
   */
  private PageHandle succeedLeaf(PageHandle page) {
    PageHandle base = page.base;
    Object body = leaf(page);
    PageHandle next;
    if (!page.clean && page.epoch > checkpointEpoch) {
      next =
          new PageHandle(
              page.kind, epochs.current(), body instanceof long[] patch ? patch.clone() : body);
      next.base = base;
    } else if (body instanceof Image || base == null || base.body instanceof Image) {
      next = new PageHandle(page.kind, epochs.current(), page.kind.emptyPatch(body));
      next.base = page;
      Object stored = body instanceof Image || base == null ? body : base.body;
      budget.addRewritten(stored instanceof Image image ? image.length() : 0);
    } else {
      // Each checkpoint that fails would otherwise add a layer.
      next = new PageHandle(page.kind, epochs.current(), drafts.of(page).toImage());
    }
    return next;
  }

  /** Makes a child of a writable branch writable. */
  PageHandle writableChild(Branch parent, int index) {
    PageHandle child = parent.child(index);
    PageHandle writable = writable(child);
    if (writable != child) {
      parent.children[index] = writable;
    }
    return writable;
  }

  /** Returns the patch of a writable leaf, which is begun if it has none. */
  long[] patch(PageHandle leaf) {
    Object body = requireNonNull(leaf.body);
    return body instanceof long[] patch ? patch : Guard.APART.apply(Pages::beginPatch, this, leaf);
  }

  private long[] beginPatch(PageHandle leaf) {
    Object image = requireNonNull(leaf.body);
    long[] patch = leaf.kind.emptyPatch(image);
    budget.addDirty(PageHandle.weight(patch));
    leaf.base = new PageHandle(leaf.kind, PageHandle.UNLISTED, image);
    leaf.body = patch;
    return patch;
  }

  /** Gives a writable leaf its patch after a change, which may have made a new array. */
  void replacePatch(PageHandle leaf, long[] patch) {
    long[] old = (long[]) requireNonNull(leaf.body);
    if (old != patch) {
      leaf.body = patch;
      budget.addDirty(Long.BYTES * (patch.length - old.length));
    }
  }

  /** Folds the patch of a writable leaf into a new base on the heap. The emptied patch stays. */
  void fold(PageHandle leaf) {
    Guard.APART.apply(Pages::foldApart, this, leaf);
  }

  private PageHandle foldApart(PageHandle leaf) {
    PageHandle folded = new PageHandle(leaf.kind, PageHandle.UNLISTED, drafts.of(leaf).toImage());
    int before = leaf.weight();
    leaf.kind.clearPatch((long[]) requireNonNull(leaf.body));
    leaf.base = folded;
    budget.addDirty(leaf.weight() - before);
    return leaf;
  }

  /** Gives a writable page another body. An image takes the place of the base too. */
  void replaceBody(PageHandle page, Object body) {
    if (page.body != body) {
      int before = page.weight();
      page.body = body;
      if (body instanceof Image) {
        page.base = null;
      }
      budget.addDirty(page.weight() - before);
    }
  }

  /** Notes that the writer's state no longer has a page. Pins may still read it. */
  void discard(PageHandle page) {
    if (page.epoch > checkpointEpoch && !page.clean) {
      budget.addDirty(-page.weight());
    }
    if (page.kind == PageKind.BRANCH) {
      page.superseded = true;
      branches.drop(page);
    }
  }

  /**
   * Takes a page that has just become readable in a file off the heap, or hands it to the cache.
   */
  void written(PageHandle page) {
    if (page.body instanceof Branch branch) {
      branches.admit(page, branch);
      if (page.superseded) {
        branches.drop(page);
      }
    } else {
      // Here, so that no reader pays for the checksum and for the faults of a new mapping.
      locate(page);
      page.base = null;
      page.clean = true;
    }
  }

  /** Freezes the dirty pages for a checkpoint. Writer only; the previous one must have ended. */
  public PageWriter beginCheckpoint(int fileBytes) {
    Epochs.Pin pin = epochs.pin();
    PageWriter writer = new PageWriter(this, pin, writtenEpoch + 1, fileBytes);
    checkpointEpoch = pin.epoch();
    budget.beginCheckpoint();
    return writer;
  }

  void endCheckpoint(long epoch, boolean written) {
    if (written) {
      writtenEpoch = epoch;
    }
    budget.endCheckpoint(written);
  }

  public long loads() {
    return loads.sum();
  }

  /** Frees the heap of all clean pages. */
  public void clear() {
    branches.clear();
  }
}
