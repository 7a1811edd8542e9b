package io.tridex.internal.state;

import io.tridex.error.StorageException;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Entry;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import org.jspecify.annotations.Nullable;

/**
 * One change: how it is logged, and what it does to a state. A live write and a replay of the log
 * both end in {@link #apply}. Ops on a table that the state lacks do nothing, which a rebuild
 * relies on.
 */
public interface Op {
  int REMOVE = 1;
  int DEFINE = 2;
  int DROP = 3;
  int CLEAR = 4;
  int LAST_ID = 5;
  int TRIM = 6;
  int POSITIONS = 7;
  int PLACE = 8;
  int STRETCH = 9;
  int NOTE = 10;

  /**
   * An op that has been read from the log, and that compaction repeats if its entry still counts.
   */
  interface Carried extends Op {
    int table();

    boolean isCurrent(TableState table);
  }

  byte[] entry();

  /** Returns the oldest format of the log that has its entry. */
  default int format() {
    return 1;
  }

  /** Returns the op to apply, now that its entry is at an address. */
  default Op loggedAt(long address) {
    return this;
  }

  /** Changes a state. It is for {@link Reindexing#apply} to call. */
  void apply(State state, Reindexing indexes);

  /** Corrects the {@link HotKeys}, after it has been applied to the committed state in place. */
  default void published(State committed) {}

  /**
   * Returns the op of a log entry, looking up in {@code state} what it replaces; null if it has no
   * effect.
   */
  static @Nullable Op read(long address, byte[] entry, State state) {
    if (Row.isRow(entry)) {
      Row row = new Row(entry, address);
      TableState table = state.find(row.table());
      return table == null
          ? null
          : new Put(row, table.rows().rowAt(row.position(), Row.Detail.INDEX_KEYS));
    }
    ByteReader in = Entry.body(entry);
    if (Entry.type(entry) == REMOVE) {
      TableState table = state.find(in.count());
      long position = in.signed();
      Row old = table == null ? null : table.rows().rowAt(position, Row.Detail.INDEX_KEYS);
      if (old == null && table != null && table.placeOf(position) != null) {
        // The record went with a compacted segment, and the entry of its place is newer.
        return new Move(table.def().id(), position, null, address);
      }
      return old == null ? null : new Remove(old);
    }
    return switch (Entry.type(entry)) {
      case DEFINE -> new Define(TableDef.read(in));
      case DROP -> new Drop(in.count());
      case CLEAR -> new Clear(in.count());
      case LAST_ID -> new LastId(in.count(), in.varint());
      case POSITIONS -> new Positions(in.count(), in.signed(), in.signed());
      case TRIM -> new Trim(in.varint(), in.count());
      case PLACE, STRETCH -> readCarried(address, entry);
      case NOTE -> new Note(in.string(), in.sized());
      default ->
          throw new StorageException(
              "The log has an entry of unknown type %d%s; use a newer Tridex"
                  .formatted(
                      Entry.type(entry),
                      Entry.type(entry) >> 4 == 1 ? ", a compressed or encrypted record" : ""),
              null);
    };
  }

  /** Returns the op of an entry if compaction may have to repeat it, or else null. */
  static @Nullable Carried readCarried(long address, byte[] entry) {
    if (Row.isRow(entry)) {
      return new Relocate(new Row(entry, 0), address);
    }
    return switch (Entry.type(entry)) {
      case PLACE -> Move.read(address, Entry.body(entry));
      case STRETCH -> SetStretch.read(address, Entry.body(entry));
      default -> null;
    };
  }

  private static byte[] numbers(int type, long... values) {
    ByteWriter body = new ByteWriter(16);
    for (long value : values) {
      body.varint(value);
    }
    return Entry.of(type, body);
  }

  /** Makes a row the record at its position, in place of {@code old}. */
  record Put(Row row, @Nullable Row old) implements Op {
    @Override
    public byte[] entry() {
      return row.entry();
    }

    @Override
    public void apply(State state, Reindexing indexes) {
      indexes.replace(state, old, row);
    }

    @Override
    public void published(State committed) {
      // A key that was free has no entry.
      if (old != null) {
        committed.published(old, old.hasKeyOf(row) ? row.address() : 0);
      }
    }
  }

  /** A put of a live row's own bytes, by compaction: only its address changes. */
  record Relocate(Row row, long from) implements Carried {
    @Override
    public int table() {
      return row.table();
    }

    @Override
    public boolean isCurrent(TableState table) {
      return table.addressAt(row.position()) == from;
    }

    @Override
    public byte[] entry() {
      return row.entry();
    }

    @Override
    public void apply(State state, Reindexing indexes) {
      state.edit(row.table()).positions.move(row.position(), row.address());
    }

    @Override
    public void published(State committed) {
      committed.published(row, row.address());
    }
  }

  /** The log does not tell why a record went, so a replay counts no expiry. */
  record Remove(Row old, boolean expired) implements Op {
    public Remove(Row old) {
      this(old, false);
    }

    @Override
    public byte[] entry() {
      ByteWriter out =
          Entry.begin(
              REMOVE, ByteWriter.varintSize(old.table()) + ByteWriter.signedSize(old.position()));
      out.varint(old.table());
      out.signed(old.position());
      return out.seal();
    }

    @Override
    public void apply(State state, Reindexing indexes) {
      if (expired) {
        state.countExpiry(old.table());
      }
      indexes.replace(state, old, null);
    }

    @Override
    public void published(State committed) {
      committed.published(old, 0);
    }
  }

  /** Creates a table or changes its set of indexes. A new index starts empty. */
  record Define(TableDef table) implements Op {
    @Override
    public int format() {
      return table.format();
    }

    @Override
    public byte[] entry() {
      ByteWriter body = new ByteWriter(128);
      table.write(body);
      return Entry.of(DEFINE, body);
    }

    @Override
    public void apply(State state, Reindexing indexes) {
      state.define(table);
    }
  }

  record Drop(int table) implements Op {
    @Override
    public byte[] entry() {
      return numbers(DROP, table);
    }

    @Override
    public void apply(State state, Reindexing indexes) {
      state.drop(table);
    }
  }

  record Clear(int table) implements Op {
    @Override
    public byte[] entry() {
      return numbers(CLEAR, table);
    }

    @Override
    public void apply(State state, Reindexing indexes) {
      state.clear(table);
    }

    @Override
    public void published(State committed) {
      committed.publishedAll();
    }
  }

  /** Tells the highest id that a table has handed out. */
  record LastId(int table, long id) implements Op {
    @Override
    public byte[] entry() {
      return numbers(LAST_ID, table, id);
    }

    @Override
    public void apply(State state, Reindexing indexes) {
      TableState found = state.find(table);
      if (found != null) {
        found.counters().sawId(id);
      }
    }
  }

  /**
   * Tells the positions that a table has used. Were one used again after its record has left the
   * log, a cursor would pass over the new record.
   */
  record Positions(int table, long lowest, long highest) implements Op {
    @Override
    public byte[] entry() {
      ByteWriter body = new ByteWriter(16);
      body.varint(table);
      body.signed(lowest);
      body.signed(highest);
      return Entry.of(POSITIONS, body);
    }

    @Override
    public void apply(State state, Reindexing indexes) {
      TableState found = state.find(table);
      if (found != null) {
        found.counters().sawPosition(lowest);
        found.counters().sawPosition(highest);
      }
    }
  }

  /**
   * Tells that the log before a segment is no longer needed. Its commit repeats all definitions.
   */
  record Trim(long firstSegment, int lastDefinitionId) implements Op {
    @Override
    public byte[] entry() {
      return numbers(TRIM, firstSegment, lastDefinitionId);
    }

    @Override
    public void apply(State state, Reindexing indexes) {
      state.trim(firstSegment);
      state.sawDefinition(lastDefinitionId);
    }
  }
}
