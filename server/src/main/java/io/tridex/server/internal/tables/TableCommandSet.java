package io.tridex.server.internal.tables;

import static io.tridex.server.internal.command.Command.Kind.CONTROL;
import static io.tridex.server.internal.command.Command.Kind.READ;
import static io.tridex.server.internal.command.Command.Kind.SEARCH;
import static io.tridex.server.internal.command.Command.Kind.UPKEEP;
import static io.tridex.server.internal.command.Command.Kind.WRITE;

import io.tridex.Store;
import io.tridex.server.internal.session.ClientLimits;
import io.tridex.server.internal.session.CommandList;
import io.tridex.server.internal.session.Handler;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The commands whose names begin with TD. */
public final class TableCommandSet {
  private static final String BOUNDS =
      "[EQ v|PREFIX v|IN n v ...|[GT|GE v] [LT|LE v]] [AND|EXCEPT index bounds ...] [REV]";
  private static final String RANGE = "table index " + BOUNDS;
  private static final String WINDOW = RANGE + " [SKIP n] [LIMIT n]";
  private static final String KEYS = "table key [key ...]";

  private final Store store;

  private final OpenTables tables;
  private final SchemaCommands schema;
  private final RecordCommands records;
  private final RangeCommands ranges;
  private final Backups backups;

  /** Takes the name of the table that holds the plain keys, which must not be dropped. */
  public TableCommandSet(
      Store store, String plainTable, ClientLimits limits, @Nullable Path backupDirectory) {
    this.store = store;
    this.tables = new OpenTables(store);
    this.schema = new SchemaCommands(store, plainTable);
    this.records = new RecordCommands(store, limits.maxValueBytes());
    this.ranges = new RangeCommands(store);
    this.backups = new Backups(store, backupDirectory);
  }

  public void addTo(CommandList list) {
    list.add("td.create", -2, WRITE, "table [KEY type] [CODEC name]", schema::create);
    list.add(
        "td.index",
        -3,
        WRITE,
        "table @key|name [SORTED|HASHED [UNIQUE] [SUM field] ON field type [field type ...]]",
        schema::index);
    list.add("td.drop", -2, WRITE, "table [index]", schema::drop);
    list.add("td.tables", 1, READ, "", schema::tables);
    list.add("td.describe", 2, READ, "table", onTable(schema::describe));
    list.add(
        "td.put",
        -4,
        WRITE,
        "table key json [NX|XX] [GET] [EX s|PX ms|EXAT unix-s|PXAT unix-ms|KEEPTTL]",
        onTable(records::put));
    list.add("td.add", 4, WRITE, "table key|* json", onTable(records::add));
    list.add("td.patch", 4, WRITE, "table key json", onTable(records::patch));
    list.add("td.get", 3, READ, "table key", onTable(records::get));
    list.add("td.mget", -3, READ, KEYS, onTable(records::getMany));
    list.add("td.del", -3, WRITE, KEYS, onTable(records::delete));
    list.add("td.watch", -3, CONTROL, KEYS, onTable(records::watch));
    list.add("td.incrby", 5, WRITE, "table key field n", onTable(records::increment));
    list.add(
        "td.move",
        -4,
        WRITE,
        "table key FRONT|END|BEFORE anchor|AFTER anchor",
        onTable(records::move));
    list.add("td.pexpire", -4, WRITE, "table key ms [NX|XX|GT|LT]", onTable(records::expire));
    list.add("td.pttl", 3, READ, "table key", onTable(records::timeToLive));
    list.add("td.persist", 3, WRITE, "table key", onTable(records::persist));
    list.add("td.range", -3, READ, WINDOW + " [KEYSONLY]", onTable(ranges::range));
    list.add(
        "td.page",
        -3,
        SEARCH,
        RANGE + " [AFTER cursor] [LIMIT n] [KEYSONLY]",
        onTable(ranges::page));
    list.add("td.count", -3, READ, WINDOW, onTable(ranges::count));
    list.add("td.sum", -3, READ, WINDOW, onTable(ranges::sum));
    list.add("td.explain", -3, READ, WINDOW, onTable(ranges::explain));
    list.add("td.rank", -4, READ, "table index key " + BOUNDS, onTable(ranges::rank));
    list.add(
        "td.pop",
        -3,
        WRITE,
        RANGE + " [LIMIT n] [BLOCK ms]",
        onTable((session, table, request) -> Pop.run(store, session, table, request)));
    list.add("td.backup", 1, UPKEEP, "", (session, request) -> backups.take());
  }

  private Handler onTable(OpenTables.TableHandler handler) {
    return (session, request) -> tables.run(handler, session, request);
  }
}
