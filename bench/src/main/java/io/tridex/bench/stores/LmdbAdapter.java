package io.tridex.bench.stores;

import static io.tridex.bench.stores.LmdbEnvironment.copy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lmdbjava.Cursor;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.Env;
import org.lmdbjava.GetOp;
import org.lmdbjava.PutFlags;
import org.lmdbjava.Txn;

/** LMDB: three databases in one environment, laid out as {@link Rows} says. */
final class LmdbAdapter implements Adapter {
  private final LmdbEnvironment environment;
  private final Env<ByteBuffer> env;
  private final Dbi<ByteBuffer> rows;
  private final Dbi<ByteBuffer> byScore;
  private final Dbi<ByteBuffer> byPosition;

  LmdbAdapter(Path directory, Access access) {
    environment = new LmdbEnvironment(directory, access);
    env = environment.env();
    rows = env.openDbi("rows", DbiFlags.MDB_CREATE);
    byScore = env.openDbi("score", DbiFlags.MDB_CREATE);
    byPosition = env.openDbi("position", DbiFlags.MDB_CREATE);
  }

  @Override
  public Session session() {
    return new LmdbSession();
  }

  @Override
  public void warm() {
    for (Dbi<ByteBuffer> index : List.of(byPosition, byScore, rows)) {
      try (Txn<ByteBuffer> txn = env.txnRead();
          Cursor<ByteBuffer> cursor = index.openCursor(txn)) {
        while (cursor.next()) {}
      }
    }
  }

  @Override
  public void close() throws IOException {
    environment.close();
  }

  private final class LmdbSession implements Session {
    private final ByteBuffer key = ByteBuffer.allocateDirect(Records.KEY_BYTES);
    private final ByteBuffer row = ByteBuffer.allocateDirect(Rows.ROW_BYTES);
    private final ByteBuffer scoreKey = ByteBuffer.allocateDirect(Rows.SCORE_KEY_BYTES);
    private final ByteBuffer positionKey = ByteBuffer.allocateDirect(Long.BYTES);

    // Renewed for each read and reset after it, which is cheaper than making them again.
    private final Txn<ByteBuffer> reader = env.txnRead();
    private final Cursor<ByteBuffer> scores = byScore.openCursor(reader);

    LmdbSession() {
      reader.reset();
    }

    @Override
    public void insert(long first, long end) {
      try (Txn<ByteBuffer> txn = env.txnWrite()) {
        for (long number = first; number < end; number++) {
          add(txn, number, Records.score(number));
        }
        txn.commit();
      }
    }

    private void add(Txn<ByteBuffer> txn, long number, long score) {
      key.put(0, Records.key(number));
      rows.put(txn, key, row.put(0, Rows.row(number, score)));
      byScore.put(txn, scoreKey.put(0, Rows.scoreKey(score, number)), key);
      byPosition.put(txn, positionKey.putLong(0, number), key, PutFlags.MDB_APPEND);
    }

    @Override
    public @Nullable Object get(long number) {
      reader.renew();
      ByteBuffer found = rows.get(reader, key.put(0, Records.key(number)));
      byte[] value = found == null ? null : copy(found);
      reader.reset();
      return value;
    }

    @Override
    public List<?> range(long score, int limit) {
      List<byte[]> values = new ArrayList<>(limit);
      reader.renew();
      scores.renew(reader);
      boolean found = scores.get(scoreKey.put(0, Rows.scoreKey(score, 0)), GetOp.MDB_SET_RANGE);
      for (; found && values.size() < limit; found = scores.next()) {
        values.add(copy(rows.get(reader, scores.val())));
      }
      reader.reset();
      return values;
    }

    @Override
    public void update(long number, long score) {
      try (Txn<ByteBuffer> txn = env.txnWrite()) {
        byte[] bytes = copy(rows.get(txn, key.put(0, Records.key(number))));
        byScore.delete(txn, scoreKey.put(0, Rows.scoreKeyOf(bytes)));
        rows.put(txn, key, row.put(0, Records.rescore(bytes, score)));
        byScore.put(txn, scoreKey.put(0, Rows.scoreKeyOf(bytes)), key);
        txn.commit();
      }
    }

    @Override
    public long replaceLowest(long floor, long number) {
      try (Txn<ByteBuffer> txn = env.txnWrite()) {
        byte[] lowest;
        try (Cursor<ByteBuffer> cursor = byScore.openCursor(txn)) {
          cursor.first();
          lowest = copy(cursor.key());
          key.put(0, cursor.val(), 0, Records.KEY_BYTES);
          cursor.delete();
        }
        rows.delete(txn, key);
        byPosition.delete(txn, positionKey.putLong(0, Rows.positionIn(lowest)));
        add(txn, number, Rows.scoreIn(lowest) + Records.score(number));
        txn.commit();
        return Rows.scoreIn(lowest);
      }
    }

    @Override
    public List<?> inserted() {
      List<byte[]> values = new ArrayList<>();
      try (Txn<ByteBuffer> txn = env.txnRead();
          Cursor<ByteBuffer> cursor = byPosition.openCursor(txn)) {
        while (cursor.next()) {
          values.add(copy(rows.get(txn, cursor.val())));
        }
      }
      return values;
    }

    @Override
    public void close() {
      scores.close();
      reader.close();
    }
  }
}
