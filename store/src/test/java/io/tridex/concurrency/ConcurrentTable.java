package io.tridex.concurrency;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Snapshot;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.UniqueViolationException;
import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.ManualClock;
import io.tridex.testing.tools.Tunings;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/**
 * The operations that Lincheck runs at once on a real table; {@link SequentialTable} says what each
 * must return. Values are indexed in order, by parity, and uniquely if they are multiples of 3.
 */
@Param(name = "key", gen = IntGen.class, conf = "1:4")
@Param(name = "value", gen = IntGen.class, conf = "1:6")
public final class ConcurrentTable {
  static final String REFUSED = "refused";

  private static final SortedIndex<Long, Long> ORDER =
      Index.sorted("order", KeyType.LONG, (Long value) -> value).summing(value -> value);
  private static final HashIndex<Long, Long> PARITY =
      Index.hashed("parity", KeyType.LONG, (Long value) -> value % 2);
  private static final HashIndex<Long, Long> UNIQUE =
      Index.hashed("unique", KeyType.LONG, (Long value) -> value % 3 == 0 ? value : null).unique();

  /**
   * No threads, clock or checkpoints, so that a schedule can be run again with the same outcome.
   */
  private static final Tuning TUNING =
      Tunings.with(
          Tuning.tiny(false, 1),
          Map.of("slackBytes", 1 << 20, "tailBytes", 1L << 20, "maxCacheBytes", 1L << 20));

  // It is on the heap and has no thread, so it needs no closing.
  private final Store store =
      Bridge.open(new MemoryDisk(), Options.defaults().clock(new ManualClock()), TUNING);
  private final Table<Integer, Long> table =
      store.table("table", KeyType.INT, Codec.LONG, ORDER, PARITY, UNIQUE);

  public ConcurrentTable() {
    table.put(1, 3L);
    table.put(2, 2L);
    table.put(3, 1L);
  }

  @Operation
  public Object put(@Param(name = "key") int key, @Param(name = "value") int value) {
    return orRefused(
        () -> {
          table.put(key, (long) value);
          return true;
        });
  }

  @Operation
  public Object putIfAbsent(@Param(name = "key") int key, @Param(name = "value") int value) {
    return orRefused(() -> table.putIfAbsent(key, (long) value));
  }

  @Operation
  public Long get(@Param(name = "key") int key) {
    return table.get(key);
  }

  @Operation
  public boolean remove(@Param(name = "key") int key) {
    return table.remove(key);
  }

  @Operation
  public Object update(@Param(name = "key") int key) {
    return orRefused(() -> table.update(key, value -> value + 1));
  }

  @Operation
  public Object merge(@Param(name = "key") int key, @Param(name = "value") int value) {
    return orRefused(() -> table.merge(key, (long) value, Long::sum));
  }

  @Operation
  public Object compute(@Param(name = "key") int key) {
    return orRefused(() -> table.compute(key, (same, value) -> countDown(value)));
  }

  /** Inserts, replaces or removes. */
  static Long countDown(Long value) {
    return value == null ? Long.valueOf(3) : value == 1 ? null : Long.valueOf(value - 1);
  }

  @Operation
  public Object rekey(@Param(name = "key") int from, @Param(name = "key") int to) {
    return orRefused(() -> table.rekey(from, to));
  }

  @Operation
  public boolean move(@Param(name = "key") int key, boolean toFront) {
    return toFront ? table.moveToFront(key) : table.moveToEnd(key);
  }

  @Operation
  public Map.Entry<Integer, Long> pollFirst() {
    return plain(table.by(ORDER).pollFirst());
  }

  @Operation
  public boolean moveBefore(@Param(name = "key") int key, @Param(name = "key") int anchor) {
    return table.moveBefore(key, anchor);
  }

  @Operation
  public Map.Entry<Integer, Long> pollOdd() {
    return plain(table.inserted().and(table.by(PARITY).equalTo(1L)).pollFirst());
  }

  @Operation
  public long sum(boolean odd) {
    return (odd ? table.by(ORDER).except(table.by(PARITY).equalTo(0L)) : table.by(ORDER)).sum();
  }

  @Operation
  public long size() {
    return table.size();
  }

  @Operation
  public long countEven() {
    return table.by(PARITY).equalTo(0L).count();
  }

  @Operation
  public Map.Entry<Integer, Long> first() {
    return plain(table.by(ORDER).first());
  }

  @Operation
  public long rankOf(@Param(name = "key") int key) {
    return table.by(ORDER).rankOf(key);
  }

  @Operation
  public List<Integer> keys(boolean byValue) {
    return (byValue ? table.by(ORDER) : table.inserted()).keys();
  }

  /** Two writes under a unique index make it fork, and the second may undo the first. */
  @Operation
  public Object transfer(@Param(name = "key") int from, @Param(name = "key") int to) {
    return orRefused(
        () ->
            store.transaction(
                () -> {
                  Long amount = table.get(from);
                  table.remove(from);
                  return amount == null ? null : table.merge(to, amount, Long::sum);
                }));
  }

  /** Three reads that must be of one instant. */
  @Operation
  public List<Object> snapshot() {
    try (Snapshot snapshot = store.snapshot()) {
      Table<Integer, Long> then = snapshot.table(table);
      return List.of(then.inserted().keys(), then.by(ORDER).values(), then.size());
    }
  }

  private static Object orRefused(Supplier<Object> write) {
    try {
      return write.get();
    } catch (UniqueViolationException e) {
      return REFUSED;
    }
  }

  private static Map.Entry<Integer, Long> plain(Map.Entry<Integer, Long> entry) {
    return entry == null ? null : Map.entry(entry.getKey(), entry.getValue());
  }
}
