package io.tridex.internal.index;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.OutputFile;
import io.tridex.internal.log.ByteWriter;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.mapdb.DBException;
import org.mapdb.DataOutput2;
import org.mapdb.StoreDirect;
import org.mapdb.volume.ByteArrayVol;

/**
 * Builds one {@link PageFile} on the heap and writes it out, so that MapDB itself never writes a
 * file.
 */
final class PageFileBuilder {
  /** MapDB keeps the first mebibyte for its header and its table of records. */
  static final int OVERHEAD = 1 << 20;

  private static final int BLOCK = 1 << 16;

  private final ByteArrayVol volume = new ByteArrayVol();
  private final StoreDirect store;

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

  PageFileBuilder() {
    try {
      store = PageFile.storeOn(volume, false);
    } catch (DBException.OutOfMemory e) {
      throw unwrapped(e);
    }
    idList.varint(PageFile.LIST_ID);
  }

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
  void add(long id, byte[] record) {
    put(record);
    idList.varint(id - lastId);
    firstId = count++ == 0 ? id : firstId;
    lastId = id;
  }

  private void put(byte[] record) {
    content.buf = record;
    content.pos = record.length;
    try {
      long recordId = store.preallocate();
      if (recordId != count + 1) {
        throw new IllegalStateException("MapDB did not number its records consecutively");
      }
      setRecord.invokeExact(store, recordId, content);
    } catch (DBException.OutOfMemory e) {
      throw unwrapped(e);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("MapDB failed to write to the heap", e);
    }
    bytes += record.length;
  }

  private static OutOfMemoryError unwrapped(DBException.OutOfMemory wrapper) {
    return wrapper.getCause() instanceof OutOfMemoryError cause
        ? cause
        : new OutOfMemoryError(wrapper.getMessage());
  }

  /** Writes and forces the file, leaving holes where MapDB wrote nothing. */
  PageFile.Summary finish(Disk disk, long number) {
    put(idList.seal());
    int length = usedLength();
    byte[] block = new byte[BLOCK];
    byte[] zeros = new byte[BLOCK];
    CRC32C crc = new CRC32C();
    try (OutputFile file = disk.open(PageFile.FILES.name(number))) {
      file.setLength(length);
      for (int offset = 0; offset < length; offset += BLOCK) {
        int size = Math.min(BLOCK, length - offset);
        volume.getData(offset, block, 0, size);
        crc.update(block, 0, size);
        if (!Arrays.equals(block, 0, size, zeros, 0, size)) {
          file.write(offset, block, 0, size);
        }
      }
      file.force();
    }
    return new PageFile.Summary(number, firstId, lastId, count, length, (int) crc.getValue());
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
