package io.tridex.internal.write;

import io.tridex.internal.index.PageBudget;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.IndexKeyReader;
import io.tridex.internal.record.KeyHasher;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.state.TableState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells that a key is free without a look at its index, while one table is being loaded. It is a
 * Bloom filter over the primary and unique keys of every state that the writer can come to, with
 * one word for each key. It is made from the indexes once enough lookups have found nothing to pay
 * for that, and dropped when it is full or the load ends. It is for the holder of the write lock.
 */
final class KeyFilter {
  /** At its fullest. About 3 free keys in 100 are then looked up all the same. */
  private static final int KEYS_TO_A_WORD = 8;

  /** A lookup that it saves costs as much as entering this many keys. */
  private static final int KEYS_FOR_A_LOOKUP = 16;

  /** The part of a hash that the primary index keeps. */
  private static final long HASH_MASK = (1L << 48) - 1;

  private static final long[] NONE = {};

  private final PageBudget budget;
  private final long mostWords;

  /** The table that it covers, as it was defined then. */
  private @Nullable TableDef table;

  private long[] words = NONE;
  private long room;
  private long vainLookups;

  KeyFilter(PageBudget budget, long mostBytes) {
    this.budget = budget;
    this.mostWords = Math.min(1 << 26, mostBytes / Long.BYTES);
  }

  /** Returns true only if no record has a key with a hash in an index, or null for the primary. */
  @SuppressWarnings("ReferenceEquality") // Equal definitions would do too, but cost more to tell.
  boolean rulesOut(TableDef def, @Nullable IndexDef index, long hash) {
    if (def != table) {
      return false;
    }
    long code = code(def.orderId(index), hash);
    vainLookups = 0; // While it serves one table, no other takes it away.
    return (words[wordOf(code)] & bitsOf(code)) != bitsOf(code);
  }

  /**
   * Notes a lookup of a load that found nothing, and returns whether to {@link #cover} its table.
   */
  boolean isWantedAfterMiss(TableState state) {
    return state.isLarge() && ++vainLookups * KEYS_FOR_A_LOOKUP > state.size();
  }

  /**
   * Begins to cover a table, in place of any other, if there is room.
   *
   * @param versions of the table, in all states that the writer can come to
   * @param staged the rows that may yet be applied to those
   */
  void cover(TableDef def, List<TableState> versions, List<Row> staged, KeyHasher hasher) {
    drop();
    vainLookups = 0;
    List<IndexDef> unique = def.indexes().stream().filter(IndexDef::unique).toList();
    long records = staged.size();
    for (TableState version : versions) {
      records += version.size();
    }
    long keys = records * (1 + unique.size());
    long size = Math.min(mostWords, 3 * keys / KEYS_TO_A_WORD);
    if (size * KEYS_TO_A_WORD < keys * 3 / 2) {
      return;
    }
    words = new long[(int) size];
    room = size * KEYS_TO_A_WORD;
    budget.reserveForFilter(size * Long.BYTES);
    for (TableState version : versions) {
      version.forEachHash(null, hash -> add(def.id(), hash));
      unique.forEach(index -> version.forEachHash(index, hash -> add(index.id(), hash)));
    }
    staged.forEach(row -> add(def, row, hasher));
    table = def; // Last, so that a failure leaves nothing covered.
  }

  /** Takes in the keys of a row. Each row that is put must pass here. */
  void add(Row row, KeyHasher hasher) {
    if (table != null) {
      add(table, row, hasher);
      if (room < 0) {
        drop();
      }
    }
  }

  private void add(TableDef def, Row row, KeyHasher hasher) {
    if (row.table() == def.id()) {
      add(def.id(), row.keyHash(hasher));
      for (IndexKeyReader key = row.indexKeys(); key.isValid(); key.advance()) {
        if (def.isUnique(key.index())) {
          add(key.index(), key.hash(hasher));
        }
      }
    }
  }

  private void add(int order, long hash) {
    long code = code(order, hash);
    words[wordOf(code)] |= bitsOf(code);
    room--;
  }

  /** It needs no heap. */
  void drop() {
    if (words.length > 0) {
      table = null;
      words = NONE;
      budget.reserveForFilter(0);
    }
  }

  private static long code(int order, long hash) {
    return ((hash & HASH_MASK) + ((long) order << 48) + order) * 0x9E3779B97F4A7C15L;
  }

  private int wordOf(long code) {
    return (int) (((code >>> 32) * words.length) >>> 32);
  }

  private static long bitsOf(long code) {
    return 1L << (code >>> 8) | 1L << (code >>> 14) | 1L << (code >>> 20) | 1L << (code >>> 26);
  }
}
