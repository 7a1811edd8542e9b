package io.tridex.bench.ycsb;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Vector;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import site.ycsb.ByteArrayByteIterator;
import site.ycsb.ByteIterator;
import site.ycsb.DB;
import site.ycsb.Status;

/**
 * YCSB's interface over any {@link RowStore}, so that all stores pay the same for it. A row is its
 * fields, one after the other. YCSB's generator ignores a status, so a failure is thrown instead.
 */
final class Binding extends DB {
  private static final int FIELD_BYTES = 100;
  private static final List<String> FIELDS =
      IntStream.range(0, 10).mapToObj(i -> "field" + i).toList();

  private final RowStore rows;

  Binding(RowStore rows) {
    this.rows = rows;
  }

  @Override
  public Status read(
      String table, String key, @Nullable Set<String> fields, Map<String, ByteIterator> result) {
    return attempt(key, () -> split(requireNonNull(rows.get(key), "No such row"), fields, result));
  }

  @Override
  @SuppressWarnings({"JdkObsolete", "NonApiType"}) // YCSB's signature.
  public Status scan(
      String table,
      String key,
      int limit,
      @Nullable Set<String> fields,
      Vector<HashMap<String, ByteIterator>> result) {
    return attempt(
        key,
        () -> {
          for (byte[] row : rows.scan(key, limit)) {
            result.add(split(row, fields, new HashMap<>()));
          }
          // YCSB starts each scan at a key that exists.
          return result.firstElement();
        });
  }

  @Override
  public Status update(String table, String key, Map<String, ByteIterator> values) {
    return attempt(
        key,
        () -> {
          rows.update(key, row -> fill(row, values));
          return key;
        });
  }

  @Override
  public Status insert(String table, String key, Map<String, ByteIterator> values) {
    return attempt(
        key,
        () -> {
          rows.insert(key, fill(new byte[FIELDS.size() * FIELD_BYTES], values));
          return key;
        });
  }

  @Override
  public Status delete(String table, String key) {
    throw new UnsupportedOperationException("No core workload deletes");
  }

  private static Status attempt(String key, Callable<?> operation) {
    try {
      operation.call();
      return Status.OK;
    } catch (Exception e) {
      throw new IllegalStateException("The operation on " + key + " failed", e);
    }
  }

  private static <M extends Map<String, ByteIterator>> M split(
      byte[] row, @Nullable Set<String> wanted, M result) {
    for (int i = 0; i < FIELDS.size(); i++) {
      if (wanted == null || wanted.contains(FIELDS.get(i))) {
        result.put(FIELDS.get(i), new ByteArrayByteIterator(row, i * FIELD_BYTES, FIELD_BYTES));
      }
    }
    return result;
  }

  private static byte[] fill(byte[] row, Map<String, ByteIterator> values) {
    values.forEach(
        (field, value) ->
            System.arraycopy(
                value.toArray(), 0, row, FIELDS.indexOf(field) * FIELD_BYTES, FIELD_BYTES));
    return row;
  }
}
