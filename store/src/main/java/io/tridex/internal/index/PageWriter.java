package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.host.Guard;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Checksum;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the dirty pages under some frozen roots. If it is closed before it has finished, those
 * that are not in a file stay dirty for the next one.
 */
public final class PageWriter implements AutoCloseable {
  private final Pages pages;
  private final PageFiles files;
  private final Epochs.Pin pin;
  private final long firstEpoch;
  private final int fileBytes;

  private final Drafts drafts;
  private final ByteWriter record = new ByteWriter(1 << 12);
  private final List<PageHandle> inBuilder = new ArrayList<>();
  private @Nullable PageFileBuilder builder;
  private boolean finished;
  private boolean closed;

  PageWriter(Pages pages, Epochs.Pin pin, long firstEpoch, int fileBytes) {
    this.pages = pages;
    this.files = pages.files();
    this.drafts = pages.newDrafts();
    this.pin = pin;
    this.firstEpoch = firstEpoch;
    this.fileBytes = fileBytes;
  }

  /** Writes and forces every dirty page under the roots. */
  public void write(List<PageHandle> roots) {
    roots.forEach(this::write);
    publish();
    finished = true;
  }

  private void write(PageHandle page) {
    if (page.id != 0) {
      return;
    }
    Object body = requireNonNull(page.body);
    if (body instanceof Branch branch) {
      for (PageHandle child : branch.children) {
        if (child != null) {
          write(child);
        }
      }
    }
    inBuilder.add(page);
    page.id = files.nextId();
    record.resize(0);
    record.varint(page.id);
    if (body instanceof Branch branch) {
      branch.write(record);
    } else {
      drafts.of(page).pack(record);
    }
    record.int32(Checksum.of(record.array(), 0, record.size()));
    if (builder == null) {
      builder = new PageFileBuilder();
    }
    Guard.APART.run(() -> requireNonNull(builder).add(page.id, record)); // See Pages.
    if (builder.bytes() >= fileBytes) {
      publish();
    }
  }

  private void publish() {
    if (builder != null && builder.bytes() > 0) {
      files.replace(List.of(), List.of(files.finish(builder, firstEpoch)));
    }
    for (PageHandle page : inBuilder) {
      files.copy(page.id, record); // Checks it here, into an array that is at hand.
      pages.written(page);
    }
    inBuilder.clear();
  }

  /** Finds which stored pages are live. Call it after {@link #write}, with the same roots. */
  public Sweep sweep(List<PageHandle> roots) {
    // Pins up to now keep the old files, so only later ones can need the copies.
    return new Sweep(pages, roots, pin.epoch() + 1, fileBytes);
  }

  /** Returns the epoch that the roots were frozen in. */
  public long epoch() {
    return pin.epoch();
  }

  /** Allocates nothing before the pin is gone, since a full heap may be why it did not finish. */
  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    builder = null;
    for (int i = 0; i < inBuilder.size(); i++) {
      if (!inBuilder.get(i).clean) {
        inBuilder.get(i).id = 0;
      }
    }
    pin.close();
    pages.endCheckpoint(pin.epoch(), finished);
  }
}
