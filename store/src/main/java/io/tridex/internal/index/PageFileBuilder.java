package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.OutputFile;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Checksum;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mapdb.DataOutput2;
import org.mapdb.StoreDirect;

/**
 * Builds each {@link PageFile} on the heap and writes it out, so that MapDB itself never writes a
 * file. After a failure it must not be used again.
 */
final class PageFileBuilder {
  /** MapDB keeps the first mebibyte for its header and its table of records. */
  static final int OVERHEAD = 1 << 20;

  private static final int BLOCK = 1 << 16;

  private final HeapVolume volume = new HeapVolume();

  /** Null until a file has a page. */
  private @Nullable StoreDirect store;

  /**
   * Sets a record's bytes. The public ways all take a {@code Serializer}, and the first use of any
   * serializer unpacks and loads lz4's native library, for a hash that is not needed here.
   */
  private final MethodHandle setRecord = findSetRecord();

  private final DataOutput2 content = new DataOutput2();
  private final ByteWriter idList = new ByteWriter(1024);
  private long firstId;
  private long lastId;
  private int count;
  private long bytes;

  private static MethodHandle findSetRecord() {
    try {
      return MethodHandles.privateLookupIn(StoreDirect.class, MethodHandles.lookup())
          .findVirtual(
              StoreDirect.class,
              "updateProtected",
              MethodType.methodType(void.class, long.class, DataOutput2.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Tridex needs MapDB 3.1.0, and has been given another version", e);
    }
  }

  /** Returns the bytes of the records so far. */
  long bytes() {
    return bytes;
  }

  /** Adds a sealed record. Ids must rise. */
  void add(long id, ByteWriter record) {
    if (store == null) {
      volume.reset();
      store = PageFile.storeOn(volume, false);
      idList.resize(0);
      idList.varint(PageFile.LIST_ID);
    }
    put(record);
    idList.varint(id - lastId);
    firstId = count++ == 0 ? id : firstId;
    lastId = id;
  }

  private void put(ByteWriter record) {
    StoreDirect open = requireNonNull(store);
    content.buf = record.array();
    content.pos = record.size();
    try {
      long recordId = open.preallocate();
      if (recordId != count + 1) {
        throw new IllegalStateException("MapDB did not number its records consecutively");
      }
      setRecord.invokeExact(open, recordId, content);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("MapDB failed to write to the heap", e);
    }
    bytes += record.size();
  }

  /** Writes and forces the file, leaving holes where MapDB wrote nothing, and begins the next. */
  PageFile.Summary finish(Disk disk, long number) {
    idList.int32(Checksum.of(idList.array(), 0, idList.size()));
    put(idList);
    int length = usedLength();
    byte[] all = volume.array();
    byte[] zeros = new byte[BLOCK];
    try (OutputFile file = disk.open(PageFile.FILES.name(number))) {
      file.setLength(length);
      for (int offset = 0; offset < length; offset += BLOCK) {
        int size = Math.min(BLOCK, length - offset);
        if (!Arrays.equals(all, offset, offset + size, zeros, 0, size)) {
          file.write(offset, all, offset, size);
        }
      }
      file.force();
    }
    PageFile.Summary summary =
        new PageFile.Summary(number, firstId, lastId, count, length, Checksum.of(all, 0, length));
    store = null;
    lastId = 0;
    count = 0;
    bytes = 0;
    return summary;
  }

  /** Leaves out the zeros at the end, but for a block: no record ends in more zeros than that. */
  private int usedLength() {
    long end = volume.length();
    while (volume.getLong(end - 8) == 0) {
      end -= 8;
    }
    return (int) Math.min(volume.length(), end + BLOCK);
  }
}
