package io.tridex.server.internal.session;

import io.tridex.Snapshot;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.resp.Reply;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state of the plain keys that one session reads: the present, or a moment that it holds. */
final class KeyReads {
  private final Store store;
  private final Table<byte[], byte[]> present;
  private boolean inTransaction;
  private @Nullable Table<byte[], byte[]> frozen;

  KeyReads(Store store, Table<byte[], byte[]> plainKeys) {
    this.store = store;
    this.present = plainKeys;
  }

  /** Notes whether the thread of the next command has a transaction open. */
  void inTransaction(boolean open) {
    inTransaction = open;
  }

  Table<byte[], byte[]> keys() {
    return frozen == null ? present : frozen;
  }

  Reply consistently(Supplier<Reply> reads) {
    if (inTransaction || frozen != null) {
      return reads.get();
    }
    try (Snapshot snapshot = store.snapshot()) {
      frozen = snapshot.table(present);
      return reads.get();
    } finally {
      frozen = null;
    }
  }
}
