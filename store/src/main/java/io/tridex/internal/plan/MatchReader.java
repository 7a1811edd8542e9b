package io.tridex.internal.plan;

import io.tridex.internal.query.Batches;
import io.tridex.internal.query.Paging;
import io.tridex.internal.query.Window;
import io.tridex.internal.record.Row;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Reads the records of {@link Matches} in order. */
public final class MatchReader {
  private final Evaluation run;
  private final Window window;
  private final Hits hits;

  /** How many more it may ask the hits for. */
  private long left;

  /** How many of the current hits there are, and how many of them it has read. */
  private int current;

  private int read;

  MatchReader(Evaluation run, Window window, Hits hits, long limit) {
    this.run = run;
    this.window = window;
    this.hits = hits;
    this.left = limit;
  }

  /** Returns whether it may have more. */
  public boolean hasMore() {
    return read < current || (left > 0 && hits.hasMore());
  }

  /** Returns whether it has more, and takes none. */
  public boolean hasNext() {
    return fill(1);
  }

  private boolean fill(long needed) {
    if (read == current && left > 0) {
      current = hits.advance(Math.min(needed, left));
      read = 0;
      left -= current;
    }
    return read < current;
  }

  /** Returns some rows: no more than are needed, and none only at the end. */
  public List<Row> take(long needed, Row.Detail detail) {
    if (!fill(needed)) {
      return List.of();
    }
    int end = read + (int) Math.min(needed, (long) current - read);
    List<Row> rows =
        Batches.rows(run.table, Arrays.copyOfRange(hits.positions(), read, end), detail);
    read += rows.size();
    return rows;
  }

  /** Returns the offset in the window of the last row, which must have just been taken. */
  public long lastOffset() {
    return hits.offset(read - 1);
  }

  /** Returns the offset in the window of the entry that {@link #hasNext} has just found. */
  public long nextOffset() {
    return hits.offset(read);
  }

  /** Returns the cursor after the entry at an offset. */
  public String cursorAfter(long offset) {
    return Paging.cursorAfter(window, offset);
  }

  /** Adds up to that many to a list. The decoder may run the user's code. */
  public <T> void addTo(List<T> list, long most, Row.Detail detail, Function<Row, T> decoder) {
    for (long wanted = most; wanted > 0 && fill(wanted); ) {
      List<Row> rows = take(wanted, detail);
      wanted -= rows.size();
      run.scope.outside(() -> rows.forEach(row -> list.add(decoder.apply(row))));
    }
  }
}
