package io.tridex.bench.growth;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.bench.stores.Adapter;
import io.tridex.bench.stores.Records;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** A table of numbers under a summing index, and the operations that are timed on it. */
final class Amounts implements AutoCloseable {
  private static final long BOUND = 1_000_000_000;
  private static final SortedIndex<Long, Long> AMOUNT =
      Index.sorted("amount", KeyType.LONG, (Long amount) -> amount).summing(Long::longValue);

  private final Store store;
  private final Table<Long, Long> table;
  private final long records;
  private final SplittableRandom random = new SplittableRandom(0).split();
  private Iterator<Map.Entry<Long, Long>> iterator = Collections.emptyIterator();

  /** The record beside which the next one goes into the gap. */
  private long anchor;

  private Amounts(Path directory, long records) {
    store = Store.open(directory, Options.defaults().durability(Durability.ASYNC));
    table = store.table("amounts", KeyType.LONG, Codec.LONG, AMOUNT);
    this.records = records;
    anchor = records / 2;
  }

  /** Loads the keys from 0 into a new store, and opens it again. */
  static Amounts loaded(Path directory, long records) {
    try (Amounts amounts = new Amounts(directory, records)) {
      for (long first = 0; first < records; first += Adapter.BATCH) {
        LongStream keys = LongStream.range(first, Math.min(records, first + Adapter.BATCH));
        amounts.store.transaction(() -> keys.forEach(key -> amounts.table.put(key, of(key))));
      }
    }
    return new Amounts(directory, records);
  }

  static long of(long key) {
    return Math.floorMod(Records.word(key, 0), BOUND);
  }

  long sumOfRandomRange() {
    long one = random.nextLong(BOUND);
    long other = random.nextLong(BOUND);
    return sum(Math.min(one, other), Math.max(one, other));
  }

  long sum(long from, long to) {
    return table.by(AMOUNT).between(from, to).sum();
  }

  long atRandomRank() {
    return requireNonNull(table.inserted().nth(random.nextLong(records))).getValue();
  }

  /** Returns the next entry in insertion order, and after the last one the first. */
  Map.Entry<Long, Long> next() {
    if (!iterator.hasNext()) {
      iterator = table.inserted().iterator();
    }
    return iterator.next();
  }

  /** Ends the iteration, whose pin would have later writes copy pages. */
  void finishIteration() {
    iterator.forEachRemaining(entry -> {});
  }

  void shuffle() {
    for (long key = 0; key < records; key++) {
      move(key, otherThan(key), random.nextBoolean());
    }
  }

  /** This and the other moves return the key that was moved. */
  long moveAtRandom() {
    long key = random.nextLong(records);
    return move(key, otherThan(key), random.nextBoolean());
  }

  long moveAfterAnchor() {
    return move(otherThan(anchor), anchor, true);
  }

  long moveBesideLast() {
    anchor = move(otherThan(anchor), anchor, random.nextBoolean());
    return anchor;
  }

  private long otherThan(long key) {
    return (key + random.nextLong(1, records)) % records;
  }

  private long move(long key, long beside, boolean after) {
    if (!(after ? table.moveAfter(key, beside) : table.moveBefore(key, beside))) {
      throw new IllegalStateException("Record " + key + " or " + beside + " is absent");
    }
    return key;
  }

  @Override
  public void close() {
    store.close();
  }
}
