package io.tridex.concurrency;

import static io.tridex.concurrency.ConcurrentTable.REFUSED;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** What {@link ConcurrentTable} does for one thread: a list of records in insertion order. */
public final class SequentialTable {
  private List<Map.Entry<Integer, Long>> records =
      new ArrayList<>(List.of(Map.entry(1, 3L), Map.entry(2, 2L), Map.entry(3, 1L)));

  /** The order of equal values, which {@link #moveBefore} leaves alone. */
  private List<Integer> ties = new ArrayList<>(List.of(1, 2, 3));

  public Object put(int key, int value) {
    return orRefused(() -> set(key, (long) value) != null);
  }

  public Object putIfAbsent(int key, int value) {
    return get(key) == null ? put(key, value) : false;
  }

  public Long get(int key) {
    return place(key) < 0 ? null : records.get(place(key)).getValue();
  }

  public boolean remove(int key) {
    ties.remove((Integer) key);
    return records.removeIf(entry -> entry.getKey() == key);
  }

  public Object update(int key) {
    return get(key) == null ? null : merge(key, 1);
  }

  public Object merge(int key, int value) {
    return orRefused(() -> add(key, value));
  }

  public Object compute(int key) {
    return orRefused(() -> set(key, ConcurrentTable.countDown(get(key))));
  }

  public Object rekey(int from, int to) {
    if (get(from) == null) {
      return false;
    } else if (from != to && get(to) != null) {
      return REFUSED;
    }
    records.set(place(from), Map.entry(to, get(from)));
    ties.set(ties.indexOf(from), to);
    return true;
  }

  public boolean move(int key, boolean toFront) {
    if (get(key) == null) {
      return false;
    }
    Map.Entry<Integer, Long> entry = records.remove(place(key));
    records.add(toFront ? 0 : records.size(), entry);
    ties.remove((Integer) key);
    ties.add(toFront ? 0 : ties.size(), key);
    return true;
  }

  public Map.Entry<Integer, Long> pollFirst() {
    return removed(first());
  }

  public boolean moveBefore(int key, int anchor) {
    if (get(key) == null || get(anchor) == null) {
      return false;
    } else if (key != anchor) {
      Map.Entry<Integer, Long> entry = records.remove(place(key));
      records.add(place(anchor), entry);
    }
    return true;
  }

  public Map.Entry<Integer, Long> pollOdd() {
    return removed(
        records.stream().filter(entry -> entry.getValue() % 2 == 1).findFirst().orElse(null));
  }

  public long sum(boolean odd) {
    return values().stream().filter(value -> !odd || value % 2 == 1).reduce(0L, Long::sum);
  }

  public long size() {
    return records.size();
  }

  public long countEven() {
    return values().stream().filter(value -> value % 2 == 0).count();
  }

  public Map.Entry<Integer, Long> first() {
    return records.isEmpty() ? null : sorted().get(0);
  }

  public long rankOf(int key) {
    return keys(true).indexOf(key);
  }

  public List<Integer> keys(boolean byValue) {
    return (byValue ? sorted() : records).stream().map(Map.Entry::getKey).toList();
  }

  public Object transfer(int from, int to) {
    return orRefused(
        () -> {
          Long amount = get(from);
          return remove(from) ? add(to, amount) : null;
        });
  }

  public List<Object> snapshot() {
    return List.of(keys(false), values(), size());
  }

  private Map.Entry<Integer, Long> removed(Map.Entry<Integer, Long> entry) {
    return entry != null && remove(entry.getKey()) ? entry : null;
  }

  private Long add(int key, long amount) {
    return set(key, get(key) == null ? amount : get(key) + amount);
  }

  private Long set(int key, Long value) {
    if (value == null) {
      remove(key);
    } else if (place(key) < 0) {
      records.add(Map.entry(key, value));
      ties.add(key);
    } else {
      records.set(place(key), Map.entry(key, value));
    }
    return value;
  }

  private Object orRefused(Supplier<Object> write) {
    List<Map.Entry<Integer, Long>> before = new ArrayList<>(records);
    List<Integer> tiesBefore = new ArrayList<>(ties);
    Object result = write.get();
    List<Long> unique = values().stream().filter(value -> value % 3 == 0).toList();
    if (unique.stream().distinct().count() < unique.size()) {
      records = before;
      ties = tiesBefore;
      return REFUSED;
    }
    return result;
  }

  private int place(int key) {
    return keys(false).indexOf(key);
  }

  private List<Long> values() {
    return sorted().stream().map(Map.Entry::getValue).toList();
  }

  private List<Map.Entry<Integer, Long>> sorted() {
    return ties.stream()
        .map(key -> records.get(place(key)))
        .sorted(Map.Entry.comparingByValue())
        .toList();
  }

  // Lincheck merges the states that are equal.

  @Override
  public boolean equals(Object other) {
    return other instanceof SequentialTable table
        && records.equals(table.records)
        && ties.equals(table.ties);
  }

  @Override
  public int hashCode() {
    return records.hashCode();
  }
}
