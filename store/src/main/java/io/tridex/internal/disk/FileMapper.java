package io.tridex.internal.disk;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.tridex.internal.host.Retry;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.mapdb.volume.CleanerUtil;

/**
 * Maps files so that they can be unmapped on demand; a deleted file keeps its space until then.
 * Java 22 has arenas for this. Earlier versions need the cleaner, which later ones warn about, and
 * which is in the module {@code jdk.unsupported}; see {@link AbandonedMappings} for life without.
 */
final class FileMapper {
  private static final @Nullable Arenas ARENAS =
      Runtime.version().feature() >= 22 ? Arenas.find() : null;

  static final boolean CAN_UNMAP = ARENAS != null || CleanerUtil.UNMAP_SUPPORTED;

  /** Stands for the whole file, as far as a buffer reaches. */
  private static final long ALL = -1;

  private record Arenas(Method ofShared, Method map, Method asByteBuffer) {
    static Arenas find() {
      try {
        Class<?> arena = Class.forName("java.lang.foreign.Arena");
        Method map =
            FileChannel.class.getMethod("map", MapMode.class, long.class, long.class, arena);
        return new Arenas(
            arena.getMethod("ofShared"), map, map.getReturnType().getMethod("asByteBuffer"));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Java 22 and later have arenas", e);
      }
    }
  }

  private FileMapper() {}

  static Mapping map(Path path, String shown) throws IOException {
    return map(path, shown, MapMode.READ_ONLY, 0, ALL, READ);
  }

  static Mapping mapForWriting(Path path, String shown, long start, long size) throws IOException {
    return map(path, shown, MapMode.READ_WRITE, start, size, READ, WRITE);
  }

  private static Mapping map(
      Path path, String shown, MapMode mode, long start, long size, OpenOption... options)
      throws IOException {
    return Platform.withChannel(
        path,
        channel -> {
          // Made first, so that whatever fails later there is something to undo the mapping.
          Region region = new Region(shown);
          try (channel) {
            long bytes = size == ALL ? Math.min(channel.size(), Integer.MAX_VALUE - 8) : size;
            return new Mapping(shown, region.map(channel, mode, start, bytes), region);
          } catch (IOException | RuntimeException | Error e) {
            Retry.whileHeapIsFull(region);
            throw e;
          }
        },
        options);
  }

  /** One mapping. Running it unmaps, and may be repeated. */
  private static final class Region implements Runnable {
    private final String shown;
    private @Nullable AutoCloseable arena;
    private @Nullable ByteBuffer buffer;

    Region(String shown) {
      this.shown = shown;
    }

    ByteBuffer map(FileChannel channel, MapMode mode, long start, long size) throws IOException {
      if (ARENAS == null) {
        buffer = channel.map(mode, start, size);
        return buffer;
      }
      try {
        arena = (AutoCloseable) ARENAS.ofShared.invoke(null);
        return (ByteBuffer)
            ARENAS.asByteBuffer.invoke(ARENAS.map.invoke(channel, mode, start, size, arena));
      } catch (InvocationTargetException e) {
        if (e.getCause() instanceof Error error) {
          throw error;
        }
        throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
      } catch (ReflectiveOperationException e) {
        throw new IOException(e);
      }
    }

    @Override
    public void run() {
      try {
        closeArena();
        if (buffer != null && CAN_UNMAP) {
          CleanerUtil.freeBuffer(buffer);
        } else if (buffer != null) {
          AbandonedMappings.add(buffer.capacity());
        }
        buffer = null;
      } catch (Exception e) {
        if (e.getCause() instanceof Error error) {
          throw error; // MapDB wraps whatever the cleaner throws.
        }
        throw Failures.of("unmap", shown, e);
      }
    }

    private void closeArena() throws Exception {
      try {
        if (arena != null) {
          arena.close();
        }
      } catch (IllegalStateException e) {
        // Nothing ever borrows the arena, so an earlier attempt has closed it.
      }
    }
  }
}
