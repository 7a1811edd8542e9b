package io.tridex.cli.internal.load;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.IndexInfo;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.cli.internal.access.RefusedRow;
import io.tridex.cli.internal.access.TableChange;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.KeyText;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Puts the rows of a plan into a table, and names the line of one that is refused. */
final class Loader implements Batching.Rows {
  private final Plan plan;
  private final OnDuplicate onDuplicate;

  Loader(Plan plan, OnDuplicate onDuplicate) {
    this.plan = plan;
    this.onDuplicate = onDuplicate;
  }

  /** Returns a summary: the number of rows that were stored, and the indexes that they are in. */
  String load(Tables tables, String table, Batching batching, Consumer<String> notes) {
    TableChange change =
        TableChange.of(table, plan.keyType(), plan.codec())
            .withIndexes(List.of(), plan.indexes().added());
    Batching.Outcome outcome = batching.store(tables, change, this, onDuplicate.ifTaken);
    boolean unused = onDuplicate == OnDuplicate.FIRST;
    plan.report(notes);
    if (outcome.repeats() > 0) {
      notes.accept(
          Visible.count(outcome.repeats(), "row")
              + (unused
                  ? " had a taken key and went unused."
                  : " replaced a record with the same key."));
    }
    StringBuilder summary =
        new StringBuilder("Imported ")
            .append(Visible.count(outcome.rows() - (unused ? outcome.repeats() : 0), "row"))
            .append(" into ")
            .append(Visible.quote(table));
    String lead = ", indexed by ";
    for (IndexInfo index : tables.describe(table).indexes()) {
      summary.append(lead).append(index.name()).append(" (").append(index.keyType()).append(')');
      lead = ", ";
    }
    return summary.append('.').toString();
  }

  @Override
  public void forEach(Consumer<Plan.Row> action) {
    try {
      plan.forEach(action);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Keeping the line of every row would take memory in proportion to the file, so it reads again.
   */
  @Override
  public Failure blame(long place, RefusedRow refusal) {
    long[] rowsToGo = {place};
    Plan.Row row = first(any -> rowsToGo[0]-- == 0);
    if (row == null) {
      return refusal;
    } else if (!refusal.keyTaken()) {
      return new Failure("Line " + row.line() + ": " + refusal.getMessage());
    }
    Object key = requireNonNull(row.key());
    return new Failure(
        "Line %s: the key %s is %s; --on-duplicate first or --on-duplicate last keeps one of the two%s"
            .formatted(
                row.line(),
                Visible.quote(KeyText.format(plan.keyType(), key)),
                holder(key, place),
                plan.keyAdvice()));
  }

  private String holder(Object key, long place) {
    // Only a table knows which keys are one, such as 1.5 and 1.50.
    try (Store scratch = Store.inMemory()) {
      Table<Object, Long> same = scratch.table("same", plan.keyType(), Codec.LONG);
      same.put(key, 0L);
      long[] read = {0};
      Plan.Row row =
          first(any -> read[0]++ == place || same.containsKey(requireNonNull(any.key())));
      return row == null || read[0] > place ? "in the table already" : "also on line " + row.line();
    }
  }

  private Plan.@Nullable Row first(Predicate<Plan.Row> test) {
    try {
      forEach(
          row -> {
            if (test.test(row)) {
              throw new Found(row);
            }
          });
      return null;
    } catch (Found found) {
      return found.row;
    }
  }

  /** Ends a reading early. */
  private static final class Found extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Plan.Row row;

    Found(Plan.Row row) {
      this.row = row;
    }
  }
}
