package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.Mapping;
import io.tridex.internal.disk.NumberedFiles;
import io.tridex.internal.leaf.Image;
import io.tridex.internal.leaf.Packed;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Checksum;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mapdb.DataInput2;
import org.mapdb.StoreDirect;
import org.mapdb.volume.Volume;
import org.mapdb.volume.VolumeFactory;

/**
 * A write-once MapDB store of index pages. Record i + 1 is the page with the i-th lowest id, and
 * the last record lists the ids. MapDB has no checksums for records, so each carries its own, and
 * its id.
 */
public final class PageFile {
  public static final NumberedFiles FILES = new NumberedFiles("pages-");

  /** No file is shorter. */
  public static final int LEAST_BYTES = PageFileBuilder.OVERHEAD;

  /** What the manifest says of a file. */
  record Summary(long number, long firstId, long lastId, int count, int length, int checksum) {
    void write(ByteWriter out) {
      out.varint(number);
      out.varint(firstId);
      out.varint(lastId);
      out.varint(count);
      out.varint(length);
      out.int32(checksum);
    }

    static Summary read(ByteReader in) {
      return new Summary(in.varint(), in.varint(), in.varint(), in.count(), in.count(), in.int32());
    }
  }

  /** The id that the list of ids is stored under. */
  static final long LIST_ID = 0;

  // Of StoreDirect's format: where the word of record 1 is, and that word's parts below its size.
  private static final long RECORD_TABLE = 8 * (8 + 4096 + 4 + 2);
  private static final long OFFSET_MASK = 0x0000FFFFFFFFFFF0L;
  private static final long LINKED = 8;

  final Summary summary;
  private final Disk disk;
  private final Mapping mapping;
  private final long firstEpoch;

  /** Both are made on first use; a race only makes them twice. */
  private volatile @Nullable StoreDirect store;

  private volatile long @Nullable [] ids;

  /** For each page, whether it has passed its checksum. A race only checks one twice. */
  private final boolean[] checked;

  PageFile(Disk disk, Summary summary, long firstEpoch) {
    this.disk = disk;
    this.summary = summary;
    this.firstEpoch = firstEpoch;
    this.checked = new boolean[Math.max(0, Math.min(summary.count, summary.length / Long.BYTES))];
    this.mapping = disk.map(FILES.name(summary.number));
  }

  static StoreDirect storeOn(Volume volume, boolean readOnly) {
    // No locks, since a store is never written once it is shared; no checksums, since ours cover
    // more.
    return StoreDirect.Companion.make(
        null,
        VolumeFactory.wrap(volume, readOnly),
        0,
        readOnly,
        false,
        0,
        1 << 20,
        0,
        false,
        false,
        false,
        false,
        false);
  }

  public String name() {
    return FILES.name(summary.number);
  }

  public Disk disk() {
    return disk;
  }

  public Mapping mapping() {
    return mapping;
  }

  /** Returns the earliest epoch whose pins can need this file. */
  public long firstEpoch() {
    return firstEpoch;
  }

  /** Returns the place of a page among the file's, or a negative number if it has no such page. */
  int indexOf(long id) {
    if (id < summary.firstId || id > summary.lastId) {
      return -1;
    }
    return isDense() ? (int) (id - summary.firstId) : Arrays.binarySearch(ids(), id);
  }

  long idAt(int index) {
    return isDense() ? summary.firstId + index : ids()[index];
  }

  private boolean isDense() {
    return summary.lastId - summary.firstId + 1 == summary.count;
  }

  private long[] ids() {
    long[] known = ids;
    if (known == null) {
      ByteReader in = body(record(summary.count, LIST_ID));
      known = new long[summary.count];
      for (int i = 0; i < known.length; i++) {
        known[i] = (i == 0 ? 0 : known[i - 1]) + in.varint();
      }
      ids = known;
    }
    return known;
  }

  /** Returns a record, checked: the page's id, its body, a checksum. */
  byte[] record(int index, long id) {
    ByteWriter record = new ByteWriter(0);
    copy(index, id, record);
    return record.toBytes();
  }

  /** Puts a record, checked, into a writer whose array is padded, and returns its body there. */
  Image.Place copy(int index, long id, ByteWriter into) {
    Image.Place record = find(index, id);
    into.resize(record.length() + Packed.PADDING);
    into.resize(record.length());
    record.bytes().get(record.at(), into.array(), 0, record.length());
    if (!Checksum.isSealed(into.array(), into.size())
        || new ByteReader(into.array(), 0).varint() != id) {
      throw damage("index page " + id + " fails its checksum", null);
    }
    if (index < checked.length) {
      checked[index] = true;
    }
    return bodyOf(new Image.Place(ByteBuffer.wrap(into.array()), 0, into.size(), null), id);
  }

  /** Returns where the body of a page lies. Its checksum is computed the first time. */
  Image.Place place(int index, long id) {
    Image.Place record = find(index, id);
    if (record.file() == null) {
      return copy(index, id, new ByteWriter(0));
    } else if (index >= checked.length || !checked[index]) {
      copy(index, id, new ByteWriter(0));
    }
    return bodyOf(record, id);
  }

  private static Image.Place bodyOf(Image.Place record, long id) {
    int skip = ByteWriter.varintSize(id);
    return new Image.Place(
        record.bytes(), record.at() + skip, record.length() - skip - Checksum.BYTES, record.file());
  }

  /**
   * Finds a record in MapDB's table of them. The usual case is read off the volume, because opening
   * the store loads a signed library, whose check would double the time to a first read.
   */
  private Image.Place find(int index, long id) {
    long entry = RECORD_TABLE + (long) Long.BYTES * index;
    long word =
        entry + Long.BYTES > Math.min(LEAST_BYTES, mapping.size())
            ? LINKED
            : mapping.getLong(entry);
    int size = (int) (word >>> 48);
    long offset = word & OFFSET_MASK;
    if ((word & LINKED) != 0 || size < Long.BYTES || offset + size > mapping.size()) {
      return findInStore(index, id);
    }
    return new Image.Place(mapping.getDataInput(offset, size).buf, (int) offset, size, mapping);
  }

  /** A record lies in the mapping unless it is tiny, or too long for one piece. */
  private Image.Place findInStore(int index, long id) {
    Image.Place[] found = new Image.Place[1];
    try {
      StoreDirect open = store;
      if (open == null) {
        open = storeOn(mapping, true);
        store = open;
      }
      open.getBinaryLong(
          index + 1L,
          (input, size) -> {
            if (input instanceof DataInput2.ByteBuffer mapped) {
              Objects.checkFromIndexSize(mapped.pos, size, mapping.size());
              found[0] = new Image.Place(mapped.buf, mapped.pos, size, mapping);
            } else {
              byte[] bytes = new byte[size];
              input.readFully(bytes);
              found[0] = new Image.Place(ByteBuffer.wrap(bytes), 0, size, null);
            }
            return 0;
          });
      return requireNonNull(found[0]);
    } catch (RuntimeException | AssertionError e) {
      throw damage("MapDB cannot read index page " + id, e);
    }
  }

  static ByteReader body(byte[] record) {
    ByteReader in = new ByteReader(record, 0);
    in.varint();
    return in;
  }

  /** Checks the file's length and, if asked, its every byte. */
  public void check(boolean contents) {
    if (mapping.size() != summary.length
        || (contents && mapping.checksum(0, summary.length) != summary.checksum)) {
      throw damage("the index file fails its checksum", null);
    }
  }

  private PageDamage damage(String problem, @Nullable Throwable cause) {
    return new PageDamage(disk.path(name()), problem, cause);
  }
}
