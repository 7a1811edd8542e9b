package io.tridex.server.internal.tables;

import static io.tridex.server.internal.command.Command.Kind.READ;
import static io.tridex.server.internal.command.Command.Kind.SEARCH;
import static io.tridex.server.internal.command.Command.Kind.UPKEEP;
import static io.tridex.server.internal.command.Command.Kind.WRITE;

import io.tridex.Store;
import io.tridex.server.internal.session.CommandList;
import io.tridex.server.internal.session.Handler;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The commands whose names begin with TD. */
public final class TableCommandSet {
  private static final String RANGE = "table index [EQ v|PREFIX v] [GT|GE v] [LT|LE v]";

  private final OpenTables tables;
  private final SchemaCommands schema;
  private final RecordCommands records;
  private final RangeCommands ranges;
  private final Backups backups;

  /** Takes the name of the table that holds the plain keys, which must not be dropped. */
  public TableCommandSet(Store store, String plainTable, @Nullable Path backupDirectory) {
    this.tables = new OpenTables(store);
    this.schema = new SchemaCommands(store, plainTable);
    this.records = new RecordCommands(store, store.options().clock());
    this.ranges = new RangeCommands(store);
    this.backups = new Backups(store, backupDirectory);
  }

  public void addTo(CommandList list) {
    list.add("td.create", -2, WRITE, "table [KEY type]", schema::create);
    list.add(
        "td.index",
        -3,
        WRITE,
        "table @key|name [SORTED|HASHED [UNIQUE] ON field type [field type ...]]",
        schema::index);
    list.add("td.drop", -2, WRITE, "table [index]", schema::drop);
    list.add("td.tables", 1, READ, "", schema::tables);
    list.add("td.describe", 2, READ, "table", onTable(schema::describe));
    list.add("td.put", -4, WRITE, "table key json [NX|XX] [PX ms]", onTable(records::put));
    list.add("td.get", 3, READ, "table key", onTable(records::get));
    list.add("td.del", -3, WRITE, "table key [key ...]", onTable(records::delete));
    list.add("td.incrby", 5, WRITE, "table key field n", onTable(records::increment));
    list.add("td.move", 4, WRITE, "table key FRONT|END", onTable(records::move));
    list.add("td.range", -3, READ, RANGE + " [REV] [SKIP n] [LIMIT n]", onTable(ranges::range));
    list.add(
        "td.page", -3, SEARCH, RANGE + " [REV] [AFTER cursor] [LIMIT n]", onTable(ranges::page));
    list.add("td.count", -3, READ, RANGE, onTable(ranges::count));
    list.add("td.rank", -4, READ, "table index key [REV]", onTable(ranges::rank));
    list.add("td.pop", -3, WRITE, RANGE + " [REV] [LIMIT n]", onTable(ranges::pop));
    list.add("td.backup", 1, UPKEEP, "", (session, request) -> backups.take());
  }

  private Handler onTable(OpenTables.TableHandler handler) {
    return (session, request) -> tables.run(handler, session, request);
  }
}
