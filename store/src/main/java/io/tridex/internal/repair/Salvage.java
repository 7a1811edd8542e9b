package io.tridex.internal.repair;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.checkpoint.Manifest;
import io.tridex.internal.checkpoint.StoreDirectory;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.host.Retry;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.DamagedLog;
import io.tridex.internal.log.Entry;
import io.tridex.internal.place.Place;
import io.tridex.internal.place.Stretch;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.IndexKeyReader;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.state.Move;
import io.tridex.internal.state.Op;
import io.tridex.internal.state.SetStretch;
import io.tridex.internal.state.TableState;
import io.tridex.internal.write.Transaction;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Replays what is readable of a damaged log into a new store. Where a lost entry leaves two records
 * with one key, the later wins. A lost update or removal leaves the earlier version, which nothing
 * can tell. Notes are left behind, since the copy may lack what they vouch for.
 */
public final class Salvage {
  /** Makes a store in the target directory. */
  public interface NewStore {
    /** Creates it, runs one unlimited transaction, closes it, and returns its number of records. */
    long fill(Function<Transaction, Boolean> work);
  }

  private final Findings findings = new Findings();
  private final Map<Integer, TableDef> tables = new TreeMap<>();
  private final Set<Integer> dropped = new HashSet<>();

  private long firstSegment = 1;

  /** The address of the checkpoint, or 0. */
  private long known;

  private Salvage() {}

  public static Findings run(Disk source, Disk target, NewStore store) {
    Runnable unlock = StoreDirectory.claimToRead(source);
    try (DamagedLog log = new DamagedLog(source)) {
      Salvage salvage = new Salvage();
      salvage.readCatalog(source, log);
      StoreDirectory.beginCopy(target);
      salvage.findings.countRecords(store.fill(transaction -> salvage.copy(log, transaction)));
      StoreDirectory.finishCopy(target);
      return salvage.findings;
    } finally {
      Retry.whileHeapIsFull(unlock);
    }
  }

  /** The manifest is a second copy of the definitions; the log's are newer unless they are lost. */
  private void readCatalog(Disk source, DamagedLog log) {
    Manifest manifest = Manifest.read(source);
    if (manifest != null && log.hasSeed(manifest.seed())) {
      manifest.tables().forEach(this::define);
      firstSegment = manifest.firstSegment();
      known = manifest.address();
    }
    log.read(
        log.first(),
        known,
        (address, entry) -> {
          ByteReader in = Entry.body(entry);
          switch (address < known ? 0 : Entry.type(entry)) {
            case Op.DEFINE -> define(TableDef.read(in));
            case Op.TRIM -> firstSegment = in.varint();
            default -> {}
          }
          if (Entry.type(entry) == Op.DROP) {
            dropped.add(in.count());
          }
        },
        problem -> {});
    tables.keySet().removeAll(dropped);
  }

  private void define(TableDef table) {
    // Two tables of one name: the entry that dropped the older one is lost.
    tables.values().stream()
        .filter(other -> other.name().equals(table.name()) && other.id() < table.id())
        .forEach(other -> dropped.add(other.id()));
    tables.put(table.id(), table);
  }

  private boolean copy(DamagedLog log, Transaction transaction) {
    tables.values().forEach(transaction::define);
    log.read(firstSegment, known, (address, entry) -> copy(entry, transaction), findings);
    tables.values().forEach(table -> dropLostPlaces(table, transaction));
    return true;
  }

  /**
   * A place is of no use without its record, or without the entry that tells where its lane lies.
   */
  private void dropLostPlaces(TableDef def, Transaction transaction) {
    long unplaced = 0;
    for (long rank = transaction.state().table(def).places().size() - 1; rank >= 0; rank--) {
      TableState table = transaction.state().table(def);
      long position = table.places().movedPosition(rank);
      boolean present = table.addressAt(position) != 0;
      Place place = requireNonNull(table.placeOf(position));
      if (!present || !table.places().knows(place) || table.places().isDisplaced(position, place)) {
        transaction.stageAndApply(new Move(def.id(), position, null, 0));
        unplaced += present ? 1 : 0;
      }
    }
    for (Stretch stretch : transaction.state().table(def).places().untied()) {
      transaction.stageAndApply(new SetStretch(def.id(), stretch, 0));
    }
    if (unplaced > 0) {
      findings.accept(
          "Table '%s': %d moved record(s) are back where they were inserted, because their place is lost"
              .formatted(def.name(), unplaced));
    }
  }

  private void copy(byte[] entry, Transaction transaction) {
    int type = Entry.type(entry);
    if (Row.isRow(entry)) {
      put(new Row(entry, 0), transaction);
    } else if (type == Op.REMOVE
        || type == Op.CLEAR
        || type == Op.LAST_ID
        || type == Op.POSITIONS
        || type == Op.PLACE
        || type == Op.STRETCH) {
      Op op = Op.read(0, entry, transaction.state());
      if (op != null) {
        transaction.stageAndApply(op);
      }
    }
  }

  private void put(Row row, Transaction transaction) {
    if (dropped.contains(row.table())) {
      return;
    }
    TableDef def = tables.computeIfAbsent(row.table(), id -> standIn(id, transaction));
    // Ids that only the records know must not be given to new indexes.
    for (IndexKeyReader keys = row.indexKeys(); keys.isValid(); keys.advance()) {
      transaction.base().sawDefinition(keys.index());
    }
    TableState table = transaction.state().table(def);
    evict(
        table.rows().find(row.key(), row.keyHash(table.hasher()), Row.Detail.KEY),
        row,
        transaction);
    for (IndexDef index : def.indexes()) {
      for (byte[] key : index.unique() ? row.keysIn(index) : List.<byte[]>of()) {
        if (evict(transaction.state().table(def).rows().holder(index, key), row, transaction)) {
          findings.accept(
              "Table '%s': a record was left out, because a later one has its key in unique index '%s'"
                  .formatted(def.name(), index.name()));
        }
      }
    }
    transaction.stageAndApply(
        new Op.Put(
            row,
            transaction.state().table(def).rows().rowAt(row.position(), Row.Detail.INDEX_KEYS)));
  }

  private static boolean evict(@Nullable Row holder, Row row, Transaction transaction) {
    boolean conflict = holder != null && holder.position() != row.position();
    if (holder != null && conflict) {
      Row old =
          requireNonNull(transaction.state().find(row.table()))
              .rows()
              .rowAt(holder.position(), Row.Detail.INDEX_KEYS);
      transaction.stageAndApply(new Op.Remove(requireNonNull(old)));
    }
    return conflict;
  }

  private TableDef standIn(int id, Transaction transaction) {
    TableDef table = new TableDef(id, "unknown-" + id, "bytes", "bytes", List.of());
    findings.accept(
        "The definition of a table is lost; its records are in table '"
            + table.name()
            + "', as bytes");
    transaction.define(table);
    return table;
  }
}
