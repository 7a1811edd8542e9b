package io.tridex.cli.internal.load;

import io.tridex.cli.internal.access.IndexDefinition;
import io.tridex.cli.internal.access.OversizedWrite;
import io.tridex.cli.internal.access.RefusedRow;
import io.tridex.cli.internal.access.TableChange;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.access.Write;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Visible;
import io.tridex.error.TridexException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Stores the rows of an import: in one transaction, or in several if the flag says so. */
public final class Batching {
  /** A batch is held in memory, so it ends here however few rows it has. */
  private static final long MOST_BYTES = 8 << 20;

  private static final long MOST_ADVISED = 10_000;

  /** Where rows come from. Each call gives them all again. */
  interface Rows {
    void forEach(Consumer<Plan.Row> action);

    /** Returns the failure that names the row at a place, counted from 0. */
    Failure blame(long place, RefusedRow refusal);
  }

  /** How many rows were read, and how many of them met a record with their key. */
  record Outcome(long rows, long repeats) {}

  @Option(
      names = "--batch",
      paramLabel = "N",
      description = "Commit every N rows, so that a failure keeps the earlier ones.")
  private @Nullable Long size;

  /** Refuses a flag that makes no sense, before anything is read. */
  void check() {
    if (size != null && size < 1) {
      throw Failure.usage("--batch must be at least 1");
    }
  }

  Outcome store(Tables tables, TableChange change, Rows rows, Write.IfTaken ifTaken) {
    TableDescription table = tables.find(change.table());
    if (table != null
        && !(table.keyType().equals(change.keyType()) && table.codec().equals(change.codec()))) {
      throw new Failure(
          "Table %s has %s keys and %s values, not %s keys and %s values; import into a new table"
              .formatted(
                  Visible.quote(table.name()),
                  table.keyType(),
                  table.codec(),
                  change.keyType(),
                  change.codec()));
    }
    Run run = new Run(tables, change, rows, ifTaken);
    if (size == null) {
      run.commit(rows::forEach);
    } else {
      run.inBatches(size);
    }
    return new Outcome(run.stored, run.stored - run.growth);
  }

  private static final class Run {
    private final Tables tables;
    private final Rows rows;
    private final Write.IfTaken ifTaken;
    private final List<Plan.Row> batch = new ArrayList<>();
    private TableChange change;
    private long batchBytes;
    private long sent;
    private long stored;
    private long growth;
    private long lastLine;

    Run(Tables tables, TableChange change, Rows rows, Write.IfTaken ifTaken) {
      this.tables = tables;
      this.change = change;
      this.rows = rows;
      this.ifTaken = ifTaken;
    }

    void inBatches(long size) {
      List<IndexDefinition> last = change.addedLast();
      change = change.withIndexes(List.of(), change.addedFirst());
      try {
        rows.forEach(
            row -> {
              if (batch.size() == size || batchBytes >= MOST_BYTES) {
                commitBatch();
              }
              batch.add(row);
              batchBytes += row.value().length;
            });
        change =
            change.withIndexes(
                List.of(), Stream.concat(change.added().stream(), last.stream()).toList());
        commitBatch();
      } catch (Failure | TridexException | UncheckedIOException | IllegalArgumentException e) {
        if (stored == 0) {
          throw e;
        }
        throw new Failure(
            "%s. Stored before that: the first %s%s"
                .formatted(
                    e.getMessage(),
                    Visible.count(stored, "row"),
                    lastLine > 0 ? ", up to the one on line " + lastLine : ""));
      }
    }

    private void commitBatch() {
      commit(batch::forEach);
      lastLine = batch.isEmpty() ? 0 : batch.get(batch.size() - 1).line();
      batch.clear();
      batchBytes = 0;
    }

    void commit(Consumer<Consumer<Plan.Row>> some) {
      Write.Source writes =
          action ->
              some.accept(
                  row -> {
                    action.accept(new Write(row.key(), row.value(), ifTaken, null));
                    sent++;
                  });
      try {
        growth += tables.write(change, writes);
      } catch (RefusedRow e) {
        throw rows.blame(stored + e.place(), e);
      } catch (OversizedWrite e) {
        throw new Failure(
            "%s%s. --batch %s stores the rows that many at a time, but then a failure leaves the earlier ones stored"
                .formatted(
                    e.getMessage(),
                    stored == 0 ? ", so nothing was stored" : "",
                    Long.toString(advised(e.rowsThatFit()))));
      }
      stored = sent;
      change = change.withIndexes(List.of(), List.of());
    }

    /** Leaves room for later rows that are longer. */
    private static long advised(long rowsThatFit) {
      long advised = MOST_ADVISED;
      while (advised > 1 && advised > rowsThatFit / 2) {
        advised /= 10;
      }
      return advised;
    }
  }
}
