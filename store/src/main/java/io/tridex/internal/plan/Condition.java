package io.tridex.internal.plan;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Something that an unexpired record meets or not. */
interface Condition extends Consumer<Batch> {
  /** Strikes from a batch the records that do not meet it. */
  @Override
  void accept(Batch batch);

  /** Returns the share of all records that meet it, as if its parts were independent. */
  double share();

  /** Returns the {@link Costs} of testing that many records. */
  double cost(double records);

  /**
   * Returns the fewest entries that have every record which meets it, or null if it knows of none.
   */
  default @Nullable Lead lead() {
    return null;
  }

  /** Returns whether it decodes values and runs the user's code. */
  boolean hasFilter();

  /** Adds how it would test that many records, which may come in the order of their positions. */
  void explain(Explanation text, double records, boolean ordered);
}
