package io.tridex.cli.internal.access;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An open store. Each call reads one moment or makes one commit. */
public interface Tables extends AutoCloseable {
  /** The figures of a whole store. */
  record Sizes(long records, long lastCommit, long liveBytes, long logBytes, long indexBytes) {}

  Sizes sizes();

  /** Returns the names, sorted. */
  List<String> names();

  /** Describes one of the {@link #names}. */
  TableDescription describe(String name);

  byte @Nullable [] get(TableDescription table, Object key);

  Records select(TableDescription table, Pick pick);

  /**
   * Changes a table and stores rows in it, all or none, and returns by how many records it grew.
   *
   * @throws RefusedRow if one of the rows is the reason why nothing was done
   */
  long write(TableChange change, Write.Source rows);

  /** Removes records, and tells for each key whether it had one. */
  List<Boolean> remove(TableDescription table, List<Object> keys);

  void drop(String table);

  @Override
  void close();

  /** Returns null if there is no such table. */
  default @Nullable TableDescription find(String name) {
    return names().contains(name) ? describe(name) : null;
  }
}
