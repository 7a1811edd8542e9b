package io.tridex.internal.state;

import static java.util.Objects.requireNonNull;

import io.tridex.error.SchemaException;
import io.tridex.internal.index.Epochs;
import io.tridex.internal.index.PageHandle;
import io.tridex.internal.index.Pages;
import io.tridex.internal.log.Address;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.place.Places;
import io.tridex.internal.record.KeyHasher;
import io.tridex.internal.record.Lent;
import io.tridex.internal.record.LogRows;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One version of all tables. A copy shares the tables; take a pin with it, or they change under it.
 * Only the methods that list all tables cost more than O(log tables).
 */
public final class State {
  private final Pages pages;
  private final LogRows rows;
  private final KeyHasher hasher;
  private final Sequences sequences;
  private final HotKeys hot;

  private PersistentMap<Integer, TableState> tables = new PersistentMap<>();
  private PersistentMap<String, Integer> ids = new PersistentMap<>();

  private PersistentMap<String, Note> notes = new PersistentMap<>();

  /** The tables that have a {@link Backlog}. A copy of such a state is never read. */
  private final List<Integer> backlogged = new ArrayList<>(0);

  private long records;
  private long liveBytes;
  private long definitionBytes;
  private long expiredRecords;

  /** The oldest segment that holds anything of this state. */
  private long firstSegment = 1;

  /** The number of the last commit in it. */
  private long commit;

  /** Makes the first state of a store, which is empty. All others descend from it. */
  public State(Pages pages, LogRows rows, KeyHasher hasher, HotKeys hot) {
    this(pages, rows, hasher, hot, new Sequences());
  }

  private State(Pages pages, LogRows rows, KeyHasher hasher, HotKeys hot, Sequences sequences) {
    this.hot = hot;
    this.pages = pages;
    this.rows = rows;
    this.hasher = hasher;
    this.sequences = sequences;
  }

  private State(State original) {
    this(original.pages, original.rows, original.hasher, original.hot, original.sequences);
    records = original.records;
    tables = original.tables;
    ids = original.ids;
    notes = original.notes;
    liveBytes = original.liveBytes;
    definitionBytes = original.definitionBytes;
    expiredRecords = original.expiredRecords;
    firstSegment = original.firstSegment;
    commit = original.commit;
  }

  public State copy() {
    return new State(this);
  }

  /** Returns a state of the same store with no tables, whose log begins at a segment. */
  public State empty(long first) {
    State state = new State(pages, rows, hasher, hot, sequences);
    state.firstSegment = first;
    return state;
  }

  /** Keeps the pages of all states unchanged. The caller keeps the writer out meanwhile. */
  public Epochs.Pin pin() {
    return pages.epochs().pin();
  }

  public KeyHasher hasher() {
    return hasher;
  }

  public long firstSegment() {
    return firstSegment;
  }

  void trim(long first) {
    firstSegment = first;
  }

  public long commit() {
    return commit;
  }

  /** Notes that all ops of a commit have been applied. */
  public void committed(long number) {
    commit = number;
  }

  /** Returns an id for a new table or index. */
  public int newDefinitionId() {
    return sequences.newDefinitionId();
  }

  public int lastDefinitionId() {
    return sequences.lastDefinitionId();
  }

  /** Keeps an id, and all below it, from being given to a new table or index. */
  public void sawDefinition(int id) {
    sequences.sawDefinition(id);
  }

  /** Returns all tables, in rising order of id. */
  public List<TableState> tables() {
    return tables.values();
  }

  public List<TableDef> definitions() {
    return tables().stream().map(table -> table.def()).toList();
  }

  public @Nullable TableState find(int id) {
    return tables.getInt(id);
  }

  public @Nullable TableDef named(String name) {
    Integer id = ids.get(name);
    return id == null ? null : requireNonNull(tables.get(id)).def();
  }

  /** Returns the table that a caller holds a definition of, which may be an older one. */
  public TableState table(TableDef known) {
    TableState table = find(known.id());
    if (table == null) {
      throw new SchemaException(
          "Table '"
              + known.name()
              + "' does not exist: it was dropped or rolled back, or is newer than this snapshot");
    }
    return table;
  }

  /**
   * Returns a record in the form of {@link Lent}, or null. This must be the committed state, since
   * it goes through the {@link HotKeys}.
   */
  public byte @Nullable [] lendCommitted(TableState table, byte[] key) {
    long hash = hasher.hash(key);
    long code = HotKeys.code(table.def().id(), hash);
    byte[] array = Lent.array();
    if (lendHot(table, code, key, array)) {
      return array;
    }
    byte[] lent = table.rows().lend(key, hash, array);
    if (lent == array) {
      hot.add(code, Lent.address(lent), records);
    }
    return lent;
  }

  /** As {@link TableRows#find}. This must be the committed state. */
  public @Nullable Row findCommitted(TableState table, byte[] key, long hash, Row.Detail detail) {
    long code = HotKeys.code(table.def().id(), hash);
    byte[] array = Lent.array();
    if (lendHot(table, code, key, array)) {
      return new Row(array, Lent.address(array)).keep(detail);
    }
    Row row = table.rows().find(key, hash, detail);
    if (row != null && row.loggedBytes() <= Lent.BYTES) {
      hot.add(code, row.address(), records);
    }
    return row;
  }

  private boolean lendHot(TableState table, long code, byte[] key, byte[] array) {
    long address = hot.find(code, Address.of(firstSegment, 0));
    return address != 0
        && rows.tryLend(address, table.rows().likelyBytes(), array)
        && Lent.table(array) == table.def().id()
        && Lent.hasKey(array, key);
  }

  /** Notes that a commit has put a row's key at an address, or taken it away if that is 0. */
  void published(Row row, long address) {
    hot.correct(HotKeys.code(row.table(), row.keyHash(hasher)), address);
  }

  /** Notes that any key of the committed state may have changed. No reader may be inside. */
  public void publishedAll() {
    hot.forgetAll();
  }

  /** Returns a table that may be changed. */
  TableState edit(int id) {
    TableState table = requireNonNull(find(id));
    if (pages.epochs().isShared(table.epoch)) {
      table = new TableState(table, table.def());
      tables = tables.with(id, table);
    } else if (table.unexpired != null) {
      table.unexpired = null;
    }
    return table;
  }

  /** Counts a change to the records of a table that is being edited. */
  void count(TableState table, int moreRecords, long moreBytes) {
    records += moreRecords;
    liveBytes += moreBytes;
    table.changedIn = commit + 1;
  }

  void countExpiry(int id) {
    edit(id).expiredRecords++;
    expiredRecords++;
  }

  /** Returns how many records expiry has removed, also from tables that are gone. */
  public long expiredRecords() {
    return expiredRecords;
  }

  /** Changes the places of a table, if it has one with that id. */
  void editPlaces(int id, Consumer<Places> change) {
    if (find(id) != null) {
      TableState table = edit(id);
      long before = table.loggedBytes();
      table.places = table.places();
      change.accept(table.places);
      count(table, 0, table.loggedBytes() - before);
    }
  }

  /** Returns the notes, in no useful order. */
  public List<Note> notes() {
    return notes.values();
  }

  void set(Note note) {
    notes = notes.with(note.name(), note.value().length == 0 ? null : note);
  }

  /** Adds a table, or replaces the one with its id. */
  private void set(TableState table) {
    drop(table.def().id());
    tables = tables.with(table.def().id(), table);
    ids = ids.with(table.def().name(), table.def().id());
    count(table, 0, table.loggedBytes());
    records += table.size();
    definitionBytes += table.def().bytes();
  }

  void define(TableDef def) {
    TableState old = find(def.id());
    if (old == null) {
      set(newTable(def, null));
    } else if (!old.def().equals(def)) {
      set(new TableState(old, def));
    }
    sawDefinition(def.id());
    def.indexes().forEach(index -> sawDefinition(index.lastId()));
  }

  void drop(int id) {
    TableState old = find(id);
    if (old != null) {
      tables = tables.with(id, null);
      ids = ids.with(old.def().name(), null);
      records -= old.size();
      liveBytes -= old.loggedBytes();
      definitionBytes -= old.def().bytes();
    }
  }

  void clear(int id) {
    TableState old = find(id);
    if (old != null) {
      TableState empty = newTable(old.def(), null);
      empty.expiredRecords = old.expiredRecords;
      set(empty);
      if (old.places != null) {
        // An old cursor may name a lane in the gap at either end, so no new record may come to lie
        // there.
        old.counters().sawPosition(old.counters().lowestPosition() - 1);
        old.counters().sawPosition(old.counters().highestPosition() + 1);
      }
    }
  }

  private TableState newTable(TableDef def, @Nullable ByteReader in) {
    return new TableState(pages, rows, hasher, sequences.counters(def.id()), def, in);
  }

  /** Has a table put new index entries aside, until {@link #drainBacklogs}. */
  public void startBacklog(int id) {
    TableState table = edit(id);
    if (table.backlog == null) {
      backlogged.add(id);
      table.backlog = new Backlog(table);
    }
  }

  public long backlogBytes() {
    return backlogged.stream()
        .mapToLong(id -> requireNonNull(requireNonNull(find(id)).backlog).heapBytes())
        .sum();
  }

  /** No pin sees a table that has a backlog, so each is changed where it is. */
  public void drainBacklogs(Runnable afterEach) {
    for (int id : backlogged) {
      TableState table = requireNonNull(find(id));
      Backlog backlog = requireNonNull(table.backlog);
      table.backlog = null;
      backlog.drainInto(table, afterEach);
    }
    backlogged.clear();
  }

  public long liveBytes() {
    return liveBytes;
  }

  /** Returns the size of the index files, which all states share. */
  public long indexFileBytes() {
    return pages.files().bytes();
  }

  public long definitionBytes() {
    return definitionBytes;
  }

  public Stream<PageHandle> roots() {
    return tables().stream().flatMap(TableState::roots);
  }

  /**
   * Writes the notes, and all of each table but its definition. The pages must have been written.
   */
  public void writeTables(ByteWriter out) {
    tables().forEach(table -> table.write(out));
    out.varint(notes().size());
    for (Note note : notes()) {
      out.string(note.name());
      out.sized(note.value());
    }
  }

  /** Adds the tables that {@link #writeTables} wrote. */
  public void readTables(List<TableDef> definitions, ByteReader in) {
    definitions.forEach(def -> set(newTable(def, in)));
    for (int left = in.count(); left > 0; left--) {
      set(new Note(in.string(), in.sized()));
    }
  }
}
