package io.tridex.bench.stores;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;

/** An open LMDB environment, with the settings that it has in every workload. */
public final class LmdbEnvironment implements AutoCloseable {
  private static final long MAP_BYTES = 64L << 30;

  static {
    System.setProperty(Env.DISABLE_CHECKS_PROP, "true");
  }

  private final Path file;
  private final Env<ByteBuffer> env;

  /** Opens or creates an environment of up to three databases. */
  public LmdbEnvironment(Path directory, Access access) {
    // A writable map speeds commits up, unless each one has to force that map.
    EnvFlags[] flags =
        access == Access.SYNCED
            ? new EnvFlags[] {EnvFlags.MDB_NOTLS}
            : new EnvFlags[] {EnvFlags.MDB_NOTLS, EnvFlags.MDB_NOSYNC, EnvFlags.MDB_WRITEMAP};
    file = directory.resolve("data.mdb");
    env = Env.create().setMapSize(MAP_BYTES).setMaxDbs(3).open(directory.toFile(), flags);
  }

  /** Returns lmdbjava's handle. */
  public Env<ByteBuffer> env() {
    return env;
  }

  /** Copies bytes out of the map. */
  public static byte[] copy(ByteBuffer source) {
    byte[] bytes = new byte[source.remaining()];
    source.get(0, bytes);
    return bytes;
  }

  @Override
  public void close() throws IOException {
    long used = (env.info().lastPageNumber + 1) * env.stat().pageSize;
    env.close();
    // A writable map stretches the file to the size of the map. The hole is not LMDB's data.
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.truncate(used);
    }
  }
}
