package io.tridex.internal.engine;

import static java.util.Objects.requireNonNull;

import io.tridex.error.SchemaException;
import io.tridex.internal.index.PageHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One version of all tables. A copy shares the tables; take a pin with it, or they change under it.
 * Only the methods that list all tables cost more than O(log tables).
 */
final class State {
  final Core core;

  private PersistentMap<Integer, TableState> tables;
  private PersistentMap<String, Integer> ids;

  /** The tables that have a {@link Backlog}. A copy of such a state is never read. */
  private final List<Integer> backlogged = new ArrayList<>(0);

  private long liveBytes;
  private long definitionBytes;

  /** The oldest segment that holds anything of this state. */
  long firstSegment = 1;

  /** The number of the last commit in it. */
  long commit;

  State(Core core) {
    this.core = core;
    this.tables = new PersistentMap<>();
    this.ids = new PersistentMap<>();
  }

  private State(State original) {
    core = original.core;
    tables = original.tables;
    ids = original.ids;
    liveBytes = original.liveBytes;
    definitionBytes = original.definitionBytes;
    firstSegment = original.firstSegment;
    commit = original.commit;
  }

  State copy() {
    return new State(this);
  }

  /** Returns all tables, in rising order of id. */
  List<TableState> tables() {
    return tables.values();
  }

  List<TableDef> definitions() {
    return tables().stream().map(table -> table.def).toList();
  }

  @Nullable TableState find(int id) {
    return tables.getInt(id);
  }

  @Nullable TableDef named(String name) {
    Integer id = ids.get(name);
    return id == null ? null : requireNonNull(tables.get(id)).def;
  }

  /** Returns the table that a caller holds a definition of, which may be an older one. */
  TableState table(TableDef known) {
    TableState table = find(known.id());
    if (table == null) {
      throw new SchemaException(
          "Table '"
              + known.name()
              + "' does not exist: it was dropped or rolled back, or is newer than this snapshot");
    }
    return table;
  }

  /** Returns a table that may be changed. */
  TableState edit(int id) {
    TableState table = requireNonNull(find(id));
    if (core.epochs.isShared(table.epoch)) {
      table = table.copy(table.def);
      tables = tables.with(id, table);
    } else if (table.unexpired != null) {
      table.unexpired = null;
    }
    return table;
  }

  /** See {@link TableState#put}. */
  void put(Row row, @Nullable Row old, Runnable afterKey) {
    edit(row.table).put(row, old, afterKey);
    liveBytes += row.loggedBytes - (old == null ? 0 : old.loggedBytes);
  }

  void remove(Row old, Runnable afterKey) {
    edit(old.table).remove(old, afterKey);
    liveBytes -= old.loggedBytes;
  }

  /** Adds a table, or replaces the one with its id. */
  void set(TableState table) {
    drop(table.def.id());
    tables = tables.with(table.def.id(), table);
    ids = ids.with(table.def.name(), table.def.id());
    liveBytes += table.liveBytes;
    definitionBytes += table.def.bytes();
  }

  void define(TableDef def) {
    TableState old = find(def.id());
    if (old == null) {
      set(new TableState(core, def));
    } else if (!old.def.equals(def)) {
      set(old.copy(def));
    }
    core.sawDefinition(def.id());
    def.indexes().forEach(index -> core.sawDefinition(index.id()));
  }

  void drop(int id) {
    TableState old = find(id);
    if (old != null) {
      tables = tables.with(id, null);
      ids = ids.with(old.def.name(), null);
      liveBytes -= old.liveBytes;
      definitionBytes -= old.def.bytes();
    }
  }

  void clear(int id) {
    TableState old = find(id);
    if (old != null) {
      set(new TableState(core, old.def));
    }
  }

  void startBacklog(int id) {
    TableState table = edit(id);
    if (table.backlog == null) {
      backlogged.add(id);
      table.backlog = new Backlog(table);
    }
  }

  long backlogBytes() {
    return backlogged.stream()
        .mapToLong(id -> requireNonNull(requireNonNull(find(id)).backlog).heapBytes())
        .sum();
  }

  /** No pin sees a table that has a backlog, so each is changed where it is. */
  void drainBacklogs(Runnable afterEach) {
    for (int id : backlogged) {
      TableState table = requireNonNull(find(id));
      Backlog backlog = requireNonNull(table.backlog);
      table.backlog = null;
      backlog.drainInto(table, afterEach);
    }
    backlogged.clear();
  }

  long liveBytes() {
    return liveBytes;
  }

  long definitionBytes() {
    return definitionBytes;
  }

  Stream<PageHandle> roots() {
    return tables().stream().flatMap(TableState::roots);
  }
}
