package io.tridex.bench.ycsb;

import static io.tridex.bench.stores.LmdbEnvironment.copy;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.bench.stores.Access;
import io.tridex.bench.stores.LmdbEnvironment;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lmdbjava.Cursor;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.GetOp;
import org.lmdbjava.Txn;

/** LMDB: one database. */
final class LmdbRows implements RowStore {
  private final ByteBuffer keyBuffer = ByteBuffer.allocateDirect(64);
  private final ByteBuffer rowBuffer = ByteBuffer.allocateDirect(4096);
  private final LmdbEnvironment environment;
  private final Dbi<ByteBuffer> rows;

  // Renewed for each read and reset after it, which is cheaper than making them again.
  private final Txn<ByteBuffer> reader;
  private final Cursor<ByteBuffer> cursor;

  LmdbRows(Path directory) {
    environment = new LmdbEnvironment(directory, Access.SERIAL);
    rows = environment.env().openDbi("rows", DbiFlags.MDB_CREATE);
    reader = environment.env().txnRead();
    cursor = rows.openCursor(reader);
    reader.reset();
  }

  @Override
  public byte @Nullable [] get(String key) {
    reader.renew();
    ByteBuffer found = rows.get(reader, direct(key));
    byte[] row = found == null ? null : copy(found);
    reader.reset();
    return row;
  }

  @Override
  public List<byte[]> scan(String key, int limit) {
    List<byte[]> result = new ArrayList<>(limit);
    reader.renew();
    cursor.renew(reader);
    boolean found = cursor.get(direct(key), GetOp.MDB_SET_RANGE);
    for (; found && result.size() < limit; found = cursor.next()) {
      result.add(copy(cursor.val()));
    }
    reader.reset();
    return result;
  }

  @Override
  public void insert(String key, byte[] row) {
    try (Txn<ByteBuffer> txn = environment.env().txnWrite()) {
      rows.put(txn, direct(key), rowBuffer.clear().put(row).flip());
      txn.commit();
    }
  }

  @Override
  public void update(String key, UnaryOperator<byte[]> change) {
    try (Txn<ByteBuffer> txn = environment.env().txnWrite()) {
      ByteBuffer directKey = direct(key);
      byte[] row = change.apply(copy(rows.get(txn, directKey)));
      rows.put(txn, directKey, rowBuffer.clear().put(row).flip());
      txn.commit();
    }
  }

  private ByteBuffer direct(String key) {
    return keyBuffer.clear().put(key.getBytes(UTF_8)).flip();
  }

  @Override
  public void close() throws IOException {
    cursor.close();
    reader.close();
    environment.close();
  }
}
