package io.tridex.bench.plain;

import static java.util.Objects.requireNonNull;

import com.sun.management.ThreadMXBean;
import io.tridex.Table;
import io.tridex.bench.fork.Reading;
import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Metric;
import io.tridex.bench.stores.Access;
import io.tridex.bench.stores.Records;
import io.tridex.bench.stores.StoreKind;
import io.tridex.bench.stores.TridexAdapter;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The bytes that Tridex allocates on the calling thread. Each record is read once and replaced
 * once, so that no read finds its value already decoded. The first half of them is the warm-up.
 */
public final class GarbageTrial {
  static final String GET = "get";
  static final String RESULT = "get, its result alone";
  static final String BEYOND_RESULT = "get, beyond its result";
  static final String PUT = "put that replaces a record";

  /** A prime above any count of records: its multiples visit each record once, out of order. */
  private static final long STRIDE = 2_654_435_761L;

  @SuppressWarnings("UnusedVariable") // Written so that the results escape.
  private static volatile @Nullable Object kept;

  private GarbageTrial() {}

  /** Takes the name of one of Tridex's {@link StoreKind}s, an empty directory and a count. */
  public static void main(String[] arguments) throws Exception {
    StoreKind store = StoreKind.valueOf(arguments[0]);
    Path directory = Path.of(arguments[1]);
    int records = Integer.parseInt(arguments[2]);
    try (TridexAdapter<?, ?> adapter = open(store, directory)) {
      adapter.load(records);
    }
    try (TridexAdapter<?, ?> adapter = open(store, directory)) {
      measure(adapter, records);
    }
  }

  private static TridexAdapter<?, ?> open(StoreKind store, Path directory) {
    return store == StoreKind.TRIDEX_JSON
        ? TridexAdapter.ofJson(directory, Access.SERIAL)
        : TridexAdapter.ofBytes(directory, Access.SERIAL);
  }

  private static <K, V> void measure(TridexAdapter<K, V> adapter, int records) {
    Table<K, V> table = adapter.table();
    List<K> keys = new ArrayList<>(records);
    List<V> values = new ArrayList<>(records);
    for (int i = 0; i < records; i++) {
      long number = i * STRIDE % records;
      keys.add(adapter.shape().key(number));
      // A new score, so that the record moves in the sorted index.
      values.add(adapter.shape().value(number, Records.score(records + number)));
    }
    double get = bytesEach(records, i -> requireNonNull(table.get(keys.get(i))));
    double result = bytesEach(records, i -> adapter.shape().sameSize(values.get(i)));
    double put =
        bytesEach(
            records,
            i -> {
              table.put(keys.get(i), values.get(i));
              return table;
            });
    Reading.print(GET, Metric.CALLER_BYTES, Figure.of(get));
    Reading.print(RESULT, Metric.CALLER_BYTES, Figure.of(result));
    Reading.print(BEYOND_RESULT, Metric.CALLER_BYTES, Figure.of(get - result));
    Reading.print(PUT, Metric.CALLER_BYTES, Figure.of(put));
  }

  private static double bytesEach(int calls, IntFunction<Object> call) {
    ThreadMXBean thread = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    int half = calls / 2;
    repeat(call, 0, half);
    long before = thread.getCurrentThreadAllocatedBytes();
    repeat(call, half, calls);
    return (thread.getCurrentThreadAllocatedBytes() - before) / (double) (calls - half);
  }

  private static void repeat(IntFunction<Object> call, int first, int end) {
    for (int i = first; i < end; i++) {
      kept = call.apply(i);
    }
  }
}
