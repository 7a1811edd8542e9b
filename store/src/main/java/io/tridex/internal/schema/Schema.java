package io.tridex.internal.schema;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.error.LimitException;
import io.tridex.error.SchemaException;
import io.tridex.error.TridexException;
import io.tridex.internal.codec.ValueCache;
import io.tridex.internal.host.Warnings;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.key.KeyEncodings;
import io.tridex.internal.query.Selection;
import io.tridex.internal.query.WindowIterator;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.KeyTaken;
import io.tridex.internal.record.Limits;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.store.ByteStore;
import io.tridex.internal.text.Names;
import io.tridex.internal.write.TableWriter;
import io.tridex.internal.write.Transaction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Matches what the program declares against what is stored, and builds and drops indexes. */
public final class Schema {
  private final ByteStore engine;
  private final ValueCache values;
  private final IndexSpecs specs;
  private final boolean readOnly;
  private final Declarations declarations;

  /** Whether a transaction that might still have been undone has dropped something. */
  private volatile boolean releaseIsDue;

  public Schema(ByteStore engine, ValueCache values, IndexSpecs specs, boolean readOnly) {
    this.specs = specs;
    this.engine = engine;
    this.values = values;
    this.readOnly = readOnly;
    this.declarations = new Declarations(values);
  }

  public @Nullable TableDef find(String name) {
    return engine.table(requireNonNull(name, "name"));
  }

  public TableDef require(String name) {
    TableDef table = find(name);
    if (table == null) {
      throw new SchemaException("There is no table " + Names.quote(name));
    }
    return table;
  }

  /** Returns the table's definition, having created the table and built indexes as needed. */
  public <V> TableDef open(
      String name, KeyEncoding<?> keyType, Codec<V> codec, List<Index<V, ?>> indexes) {
    TableDef wanted =
        new TableDef(0, Names.table(name), keyType.name(), Names.codec(codec.name()), List.of());
    // Opening a table as it is stored uses no stream or lambda, which are slow the first time.
    List<DeclaredIndex> declared = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Index<V, ?> index : indexes) {
      declared.add(DeclaredIndex.of(specs.of(index), keyType, codec));
      names.add(index.name());
    }
    if (names.size() < declared.size()) {
      throw new IllegalArgumentException(
          "Two indexes of table '" + name + "' have the same name: " + indexes);
    }
    TableDef table = readOnly ? require(name) : find(name);
    if (table != null && DeclaredIndex.areAllIn(table, declared)) {
      check(table, wanted, declared);
      register(table, declared);
    } else if (readOnly) {
      check(require(name), wanted, declared);
      throw new SchemaException(
          "Table '" + name + "' needs an index built, which a read-only store cannot do");
    } else {
      TableDef before = table;
      List<String> misspelt = new ArrayList<>();
      table =
          engine.transaction(
              true,
              transaction -> {
                TableDef stored = find(name);
                if (stored != null) {
                  check(stored, wanted, declared);
                }
                TableDef start =
                    stored != null
                        ? stored
                        : new TableDef(
                            transaction.newDefinitionId(),
                            name,
                            wanted.keyType(),
                            wanted.codec(),
                            List.of());
                TableDef built = evolve(transaction, start, declared);
                for (DeclaredIndex index : declared) {
                  String fault = index.isIn(start) ? null : MisspeltFields.in(index, built, engine);
                  if (fault != null) {
                    misspelt.add(fault);
                  }
                }
                return built;
              });
      release(before);
      misspelt.forEach(fault -> Warnings.log(fault, null));
    }
    declarations.declare(table, codec);
    return table;
  }

  /** Adds an index that needs no code, unless the table has it. */
  public void add(TableDef table, Index<byte[], ?> index) {
    DeclaredIndex declared =
        DeclaredIndex.of(specs.of(index), KeyEncodings.named(table.keyType()), Codec.BYTES);
    if (DeclaredIndex.needsCode(declared.def())) {
      throw new IllegalArgumentException(
          "Index '" + index + "' is defined by a function; declare it in Store.table");
    }
    TableDef after =
        engine.transaction(
            true,
            transaction -> {
              TableDef stored = engine.definition(table);
              if (declared.isIn(stored)) {
                return stored;
              } else if (stored.index(index.name()) != null) {
                throw new SchemaException(
                    "Table '%s' has another index named '%s'; drop that first"
                        .formatted(table.name(), index));
              }
              String misspelt = MisspeltFields.in(declared, stored, engine);
              if (misspelt != null) {
                throw new IllegalArgumentException(misspelt);
              }
              return evolve(transaction, stored, List.of(declared));
            });
    declarations.warnOfAbsentFields(after);
  }

  public boolean dropIndex(String table, String index) {
    requireNonNull(index, "index");
    TableDef before =
        engine.write(
            transaction -> {
              TableDef stored = require(table);
              List<IndexDef> rest = new ArrayList<>(stored.indexes());
              if (rest.removeIf(other -> other.name().equals(index))) {
                transaction.define(stored.withIndexes(rest));
              }
              return stored;
            });
    release(before);
    return before.index(index) != null;
  }

  /** Lets go of the application's code for what a table, given as it was, has just lost. */
  public void release(@Nullable TableDef before) {
    if (engine.inTransaction()) {
      releaseIsDue = releaseIsDue || before != null;
      return;
    }
    try {
      if (releaseIsDue) {
        engine.write(
            transaction -> {
              releaseIsDue = false;
              declarations.retain(engine.tables());
              return true;
            });
      } else if (before != null) {
        declarations.release(before, find(before.name()));
      }
    } catch (TridexException | IllegalStateException | VirtualMachineError closedOrFailed) {
      // The caller's own change is committed, and must not be reported as failed.
      releaseIsDue = true;
    }
  }

  /** Lets go of all the application's code, once the store is closed. */
  public void releaseAll() {
    declarations.retain(List.of());
  }

  /** Returns how to compute a table's index keys. */
  public Indexer indexer(TableDef table) {
    List<KeySource> sources = new ArrayList<>();
    for (IndexDef index : table.indexes()) {
      KeySource source = declarations.function(index);
      if (source == null && !DeclaredIndex.needsCode(index)) {
        source = DeclaredIndex.storedSource(index);
      }
      if (source == null) {
        throw new SchemaException(
            ("Index '%s' of table '%s' is computed by Java code that this process has not declared;"
                    + " write through the application, or drop the index")
                .formatted(index.name(), table.name()));
      }
      sources.add(source);
    }
    return new Indexer(table, sources);
  }

  /** Returns the encoding of the keys that an index is declared with. */
  public <I> KeyEncoding<I> keysOf(Index<?, I> index) {
    return specs.of(index).type();
  }

  /** Returns the codec that the application opened a table with, or null. */
  public @Nullable Codec<?> codecOf(TableDef table) {
    return declarations.codec(table);
  }

  private void check(TableDef stored, TableDef wanted, List<DeclaredIndex> declared) {
    String name = stored.name();
    if (!stored.keyType().equals(wanted.keyType()) || !stored.codec().equals(wanted.codec())) {
      throw new SchemaException(
          ("Table '%s' has key type %s and codec %s, not key type %s and codec %s; open it as it is"
                  + " stored, and copy it to a new table to change them")
              .formatted(name, stored.keyType(), stored.codec(), wanted.keyType(), wanted.codec()));
    }
    for (IndexDef index : stored.indexes()) {
      DeclaredIndex match = DeclaredIndex.named(index.name(), declared);
      if (!DeclaredIndex.needsCode(index)) {
        continue;
      } else if (match == null) {
        throw new SchemaException(
            ("Table '%s' has the index '%s', which was not declared and would go stale; declare it,"
                    + " or call dropIndex(\"%1$s\", \"%2$s\") first")
                .formatted(name, index.name()));
      }
      if (match.def().version() == index.version()
          && !new KeySample(stored, index, new BuildFailures(stored, values))
              .agreesWith(match, engine)) {
        throw new SchemaException(
            ("The function of index '%s' of table '%s' no longer gives the stored %s; declare it"
                    + " with .version(%d) to rebuild the index. If it has not changed, it was"
                    + " given values that read back otherwise, such as a subclass")
                .formatted(
                    index.name(),
                    name,
                    index.isSumming() ? "keys and weights" : "keys",
                    index.version() + 1L));
      }
    }
  }

  /** Returns a definition in which each declared index that the table lacks has a new id. */
  private static TableDef withAll(TableDef table, List<DeclaredIndex> declared, IntSupplier ids) {
    List<IndexDef> indexes = new ArrayList<>(table.indexes());
    for (DeclaredIndex index : declared) {
      if (!index.isIn(table)) {
        indexes.removeIf(old -> old.name().equals(index.def().name()));
        indexes.add(index.def().withId(ids.getAsInt()));
        if (index.def().isSumming()) {
          var unused = ids.getAsInt(); // The id of its weights.
        }
      }
    }
    if (indexes.size() > Limits.INDEXES) {
      throw new LimitException(
          "Table '%s' would have %d indexes; the limit is %d"
              .formatted(table.name(), indexes.size(), Limits.INDEXES));
    }
    return table.withIndexes(indexes);
  }

  /**
   * A record carries its index keys, so building an index is logging every record again with them.
   */
  private TableDef evolve(Transaction transaction, TableDef before, List<DeclaredIndex> declared) {
    TableDef table = withAll(before, declared, transaction::newDefinitionId);
    transaction.define(table);
    Map<Integer, KeySource> fresh = new HashMap<>();
    declared.stream()
        .filter(index -> !index.isIn(before))
        .forEach(index -> fresh.put(idOf(table, index), index.source()));
    TableWriter writer = transaction.table(table);
    BuildFailures failures = new BuildFailures(table, values);
    Function<Row, Row.Content> rekeyed = row -> Indexer.rekeyed(table, row, row.content(), fresh);
    try (WindowIterator<Row> rows =
        WindowIterator.rows(
            engine, Selection.inserted(table).limit(fresh.isEmpty() ? 0 : Long.MAX_VALUE))) {
      rows.forEachRemaining(row -> writer.rewrite(row, failures.naming(row, rekeyed)));
    } catch (KeyTaken taken) {
      throw failures.violation(taken);
    }
    register(table, declared);
    return table;
  }

  private void register(TableDef table, List<DeclaredIndex> declared) {
    for (DeclaredIndex index : declared) {
      declarations.declare(idOf(table, index), index.source());
    }
  }

  private static int idOf(TableDef table, DeclaredIndex index) {
    return requireNonNull(table.index(index.def().name())).id();
  }
}
