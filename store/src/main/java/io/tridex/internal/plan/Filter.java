package io.tridex.internal.plan;

import io.tridex.internal.query.Batches;
import io.tridex.internal.record.Row;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;

/** The user's test of a value. It runs with no latch held, so it may take long or use the store. */
final class Filter implements Condition {
  private final Evaluation run;
  private final Predicate<Row> test;

  Filter(Evaluation run, Predicate<Row> test) {
    this.run = run;
    this.test = test;
  }

  @Override
  public void accept(Batch batch) {
    BitSet alive = batch.alive();
    for (Batch rest = batch.trial(); !rest.alive().isEmpty(); ) {
      BitSet untested = rest.alive();
      List<Row> rows = Batches.rows(run.table, rest.survivors(), Row.Detail.ALL);
      run.scope.outside(
          () -> {
            for (Row row : rows) {
              int index = untested.nextSetBit(0);
              untested.clear(index);
              alive.set(index, test.test(row));
            }
          });
    }
  }

  /** Nothing is known of it. */
  @Override
  public double share() {
    return 0.5;
  }

  @Override
  public double cost(double records) {
    return 3 * records * Costs.row(run.table);
  }

  @Override
  public boolean hasFilter() {
    return true;
  }

  @Override
  public void explain(Explanation text, double records, boolean ordered) {
    text.add("decode and filter");
  }
}
