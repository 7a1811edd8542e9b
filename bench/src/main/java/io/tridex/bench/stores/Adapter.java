package io.tridex.bench.stores;

/** An open store that keeps {@link Records} by key, by score and by insertion. */
public interface Adapter extends AutoCloseable {
  /** The records in one commit of a load. */
  int BATCH = 1_000;

  /** Returns a session for one thread, to be closed before the store. */
  Session session() throws Exception;

  /** Reads all records and the score index once, to fill the store's caches and mappings. */
  void warm() throws Exception;

  /** Does the work that a load has left for later. */
  default void settle() throws Exception {}

  /** Inserts the records numbered below {@code records}, and settles. */
  default void load(long records) throws Exception {
    load(records, BATCH);
  }

  /** Loads with {@code batch} records to a commit. */
  default void load(long records, int batch) throws Exception {
    try (Session session = session()) {
      for (long first = 0; first < records; first += batch) {
        session.insert(first, Math.min(records, first + batch));
      }
    }
    settle();
  }
}
