package io.tridex;

import io.tridex.internal.text.Unimplemented;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable, lazy description of a run of records. Each call that returns data reads one
 * consistent state. An iterator or stream sees the table as it was when it began and needs no
 * closing. In a multi-valued index a record comes once for each of its keys. A removal that throws
 * removes nothing. Once its index or table is dropped, a view throws {@link
 * io.tridex.error.SchemaException}.
 *
 * <h2>Combined views</h2>
 *
 * <p>{@link #and}, {@link #or}, {@link #except}, {@link #filter}, {@link HashView#anyOf} and {@link
 * HashView#all} give views on which every method works, and which combine further: up to 64 levels
 * deep and 10,000 views and steps in all, past which there is a {@link
 * io.tridex.error.LimitException}. Each call plans anew, from exact counts, and {@link #explain}
 * shows how. It decodes only the values that it returns or passes to a filter, and takes at most
 * about 5 MiB of heap beyond its result, and up to a kibibyte for each key of {@code anyOf} and
 * each view that it is made of.
 *
 * <p>The costs below are those of a view of one index. On a combined view, finding the first k
 * entries costs O(log n) for each entry of the smallest view that all its records must be in, or
 * for each entry of its own order up to the k-th that matches. The planner takes whichever looks
 * less, and never spends much more than the first. {@code first}, {@code last}, polling and a page
 * at any depth find just what they return. {@code skip}, {@code nth} and {@code rankOf} also find
 * all that comes before, and {@code count} and {@code sum} find all. A page after a {@code skip} or
 * a {@code limit} first finds the entries of that.
 *
 * <p>In a table with records that were {@linkplain Table#moveBefore moved between others}, reaching
 * a rank of insertion order costs O(log² n), and each further entry up to O(log n).
 *
 * @param <K> the primary key
 * @param <V> the value
 */
public interface View<K, V> extends Iterable<Map.Entry<K, V>> {
  /** Returns the exact reverse of this view. O(1). */
  View<K, V> reversed();

  /**
   * Returns this view without its first {@code count} entries. O(1), and no cost to later reads.
   *
   * @throws IllegalArgumentException if the count is negative
   */
  View<K, V> skip(long count);

  /**
   * Returns at most the first {@code count} entries of this view. O(1).
   *
   * @throws IllegalArgumentException if the count is negative
   */
  View<K, V> limit(long count);

  /**
   * Returns the entries of this view whose record is also in the other, in this view's order. O(1);
   * reading it has the costs of a combined view, so the smaller side bounds them.
   *
   * @throws IllegalArgumentException if the other is of another table or another snapshot
   */
  default View<K, V> and(View<K, V> other) {
    throw Unimplemented.in(this, "and");
  }

  /**
   * Returns the records that are in either view, each once, in insertion order. O(1); reading it
   * costs at most O(log n) for each entry of both. If both are groups of equal keys and no record
   * was moved between others, it costs that only for each entry that is read.
   *
   * @throws IllegalArgumentException if the other is of another table or another snapshot
   */
  default View<K, V> or(View<K, V> other) {
    throw Unimplemented.in(this, "or");
  }

  /**
   * Returns the entries of this view whose record is not in the other, in this view's order. O(1);
   * reading it costs up to O(log n) for each entry of this view that is read or passed over.
   *
   * @throws IllegalArgumentException if the other is of another table or another snapshot
   */
  default View<K, V> except(View<K, V> other) {
    throw Unimplemented.in(this, "except");
  }

  /**
   * Returns the entries whose value passes a test. O(1); reading it decodes each value that the
   * indexes do not rule out, up to the last that is needed, so prefer {@link #and} where there is
   * an index. The test must depend on the value alone. It is shown only records of this view, on
   * the calling thread, and perhaps more than once. What it throws reaches the caller.
   */
  default View<K, V> filter(Predicate<? super V> test) {
    throw Unimplemented.in(this, "filter");
  }

  /**
   * Returns how this view would be read now, a step to a line: which index leads, with how many
   * entries, and what is probed, merged or sorted. A {@link #limit} is taken into account, as the
   * size of a page would be. The text is for people, and may change. O(log n) for each view that it
   * is made of, and the cost of any {@code skip} or inner {@code limit} on a combined view.
   */
  default String explain() {
    throw Unimplemented.in(this, "explain");
  }

  /** Returns the number of entries. O(log n). */
  long count();

  /**
   * Returns the exact sum of the weights of the entries, or 0 if there are none; see {@link
   * SortedIndex#summing(java.util.function.ToLongFunction)}. O(log n) for any range, rank window or
   * reversal of a summing index. A combined view has the weights of the index that it begins with,
   * or else of the first summing one that {@link #and} brings in. An {@link #or} has them if both
   * its sides have the same.
   *
   * @throws ArithmeticException if the sum does not fit a long; partial sums need not
   * @throws io.tridex.error.SchemaException if the view has no weights
   */
  default long sum() {
    throw Unimplemented.in(this, "sum");
  }

  /** Returns the first entry, or null if the view is empty. O(log n). */
  Map.@Nullable Entry<K, V> first();

  /** Returns the last entry, or null if the view is empty. O(log n). */
  Map.@Nullable Entry<K, V> last();

  /** Returns the entry at a rank, counted from 0, or null if there is none. O(log n). */
  Map.@Nullable Entry<K, V> nth(long rank);

  /** Returns the rank at which a record first comes in this view, or -1. O(log n). */
  long rankOf(K key);

  /**
   * Returns an iterator over the view as it is now. O(log n), then O(1) per entry. It cannot
   * remove.
   */
  @Override
  Iterator<Map.Entry<K, V>> iterator();

  /** Returns the entries as a lazy stream. O(log n), then O(1) per entry. */
  Stream<Map.Entry<K, V>> stream();

  /**
   * Returns the entries after a cursor as a lazy stream, or all of them if it is null. O(log n),
   * then O(1) per entry.
   *
   * @throws IllegalArgumentException for a cursor that {@link #page} would refuse
   */
  Stream<Map.Entry<K, V>> stream(@Nullable String cursor);

  /**
   * Returns the cursor that resumes after the place where a record first comes, or null if nothing
   * follows it, like {@link Page#next}. O(log n).
   *
   * @throws java.util.NoSuchElementException if the record is not in this view
   */
  @Nullable String cursorAfter(K key);

  /** Returns the primary keys, without copying any value. O(log n + result). */
  List<K> keys();

  /** Returns the values. O(log n + result). */
  List<V> values();

  /** Removes and returns the first entry, or null if the view is empty. Atomic; one write. */
  Map.@Nullable Entry<K, V> pollFirst();

  /**
   * As {@link #pollFirst}, but waits for an entry, and returns null once the time is up. It holds
   * no lock while it waits, and only a commit to the table wakes it. Each record goes to one
   * caller. Those that wait on views made by the same calls, and with the same filter objects, are
   * woken one at a time in the order in which they came, though a new caller may get in first. The
   * removal itself waits for other writers as any write does. It is a commit of its own, so a crash
   * loses a record that the caller has not dealt with; for jobs that must not be lost, see {@link
   * #awaitFirst}.
   *
   * @throws InterruptedException if the thread is interrupted before or while it waits; nothing is
   *     then removed
   * @throws IllegalStateException inside a transaction, or if the store is closed meanwhile
   */
  default Map.@Nullable Entry<K, V> takeFirst(Duration timeout) throws InterruptedException {
    throw Unimplemented.in(this, "takeFirst");
  }

  /**
   * As {@link #first}, but waits as {@link #takeFirst} does, with the same rules. It removes
   * nothing, so several callers may get the same entry: follow it by a transaction that looks
   * again, and marks the record as taken.
   */
  default Map.@Nullable Entry<K, V> awaitFirst(Duration timeout) throws InterruptedException {
    throw Unimplemented.in(this, "awaitFirst");
  }

  /** Removes and returns the last entry, or null if the view is empty. Atomic; one write. */
  Map.@Nullable Entry<K, V> pollLast();

  /**
   * Removes the view's records from the table and returns their number. One write each, in one
   * commit.
   */
  long removeAll();

  /**
   * Returns up to {@code size} entries after a cursor, or from the start if it is null. O(log n +
   * size) at any depth. Under concurrent writes, a record that stays in its place in the view is
   * neither skipped nor repeated.
   *
   * @throws IllegalArgumentException if the size is not positive, or the cursor is malformed or
   *     comes from another index or direction
   */
  Page<K, V> page(@Nullable String cursor, int size);

  /**
   * Returns the last {@code size} entries before a cursor, or before the end if it is null, in this
   * view's order. Cursors are those of {@link #page}, with the same promise and cost. The page's
   * {@link Page#next} leads further back, and is null at the start. To turn and go forward, give
   * {@code page} the cursor that was given here.
   *
   * @throws IllegalArgumentException as {@link #page} does
   */
  default Page<K, V> pageBefore(@Nullable String cursor, int size) {
    throw Unimplemented.in(this, "pageBefore");
  }
}
