package io.tridex.bench.stores;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import net.openhft.chronicle.map.ChronicleMap;
import net.openhft.chronicle.map.ChronicleMapBuilder;
import org.jspecify.annotations.Nullable;

/** Chronicle Map in a file. It has a hash index and no other, so it is only loaded and read. */
final class ChronicleAdapter implements Adapter {
  static {
    // The build leaves the analytics library out; this holds on any other class path too.
    System.setProperty("chronicle.analytics.disable", "true");
    System.setProperty("chronicle.announcer.disable", "true");
  }

  private final File file;

  // A new map is sized for its entries, so it cannot be made before the load.
  private @Nullable ChronicleMap<byte[], byte[]> map;

  ChronicleAdapter(Path directory) throws IOException {
    file = directory.resolve("records.map").toFile();
    if (file.exists()) {
      map = ChronicleMapBuilder.of(byte[].class, byte[].class).createPersistedTo(file);
    }
  }

  @Override
  public void load(long records, int batch) throws Exception {
    map =
        ChronicleMapBuilder.of(byte[].class, byte[].class)
            .constantKeySizeBySample(new byte[Records.KEY_BYTES])
            .constantValueSizeBySample(new byte[Records.VALUE_BYTES])
            .entries(records)
            .putReturnsNull(true)
            .createPersistedTo(file);
    Adapter.super.load(records, batch);
  }

  @Override
  public Session session() {
    return new MapSession(loaded());
  }

  @Override
  public void warm() {
    loaded().forEachEntry(entry -> entry.value().get());
  }

  private ChronicleMap<byte[], byte[]> loaded() {
    return requireNonNull(map, "Chronicle Map has not been loaded");
  }

  @Override
  public void close() {
    if (map != null) {
      map.close();
    }
  }

  private record MapSession(ChronicleMap<byte[], byte[]> map) implements Session {
    @Override
    public void insert(long first, long end) {
      for (long number = first; number < end; number++) {
        map.put(Records.key(number), Records.value(number, Records.score(number)));
      }
    }

    @Override
    public @Nullable Object get(long number) {
      return map.get(Records.key(number));
    }

    @Override
    public List<?> range(long score, int limit) {
      throw unordered();
    }

    @Override
    public void update(long number, long score) {
      throw unordered();
    }

    @Override
    public long replaceLowest(long floor, long number) {
      throw unordered();
    }

    @Override
    public List<?> inserted() {
      throw unordered();
    }

    private static UnsupportedOperationException unordered() {
      return new UnsupportedOperationException("Chronicle Map keeps no order");
    }
  }
}
