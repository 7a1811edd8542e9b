package io.tridex.internal.schema;

import io.tridex.Codec;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.key.KeyEncodings;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.text.Names;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An index as the program declares it.
 *
 * @param def its definition, with id 0
 */
record DeclaredIndex(IndexDef def, KeySource source) {

  static <V> DeclaredIndex of(IndexSpec<V, ?> spec, KeyEncoding<?> primaryKey, Codec<V> codec) {

    KeyEncoding<?> type = spec.name().equals(Names.KEY_ORDER) ? primaryKey : spec.type();
    IndexDef def =
        new IndexDef(
            0,
            spec.name(),
            type.name(),
            spec.hashed(),
            spec.unique(),
            spec.fields(),
            spec.version(),
            spec.summed());
    KeySource keys = hasKeyFunction(def) ? new FunctionKeys<>(codec, spec) : storedKeys(def, type);
    return new DeclaredIndex(
        def,
        spec.weight() == null
            ? withStoredWeight(keys, def)
            : WeightedKeys.byFunction(keys, codec, spec.weight()));
  }

  /** Returns the source of an index that needs no code. */
  static KeySource storedSource(IndexDef index) {
    return withStoredWeight(storedKeys(index, KeyEncodings.named(index.keyType())), index);
  }

  private static KeySource storedKeys(IndexDef index, KeyEncoding<?> type) {
    return index.name().equals(Names.KEY_ORDER)
        ? KeySource.PRIMARY_KEY
        : new FieldKeys(index, type);
  }

  private static KeySource withStoredWeight(KeySource keys, IndexDef index) {
    return index.isSumming() ? WeightedKeys.byField(keys, index) : keys;
  }

  static boolean needsCode(IndexDef index) {
    return hasKeyFunction(index) || hasWeightFunction(index);
  }

  static boolean hasKeyFunction(IndexDef index) {
    return index.fields().isEmpty() && !index.name().equals(Names.KEY_ORDER);
  }

  static boolean hasWeightFunction(IndexDef index) {
    return IndexDef.BY_CODE.equals(index.summed());
  }

  static @Nullable DeclaredIndex named(String name, List<DeclaredIndex> declared) {
    for (DeclaredIndex index : declared) {
      if (index.def.name().equals(name)) {
        return index;
      }
    }
    return null;
  }

  static boolean areAllIn(TableDef table, List<DeclaredIndex> declared) {
    for (DeclaredIndex index : declared) {
      if (!index.isIn(table)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether a table has exactly this index. */
  boolean isIn(TableDef table) {
    IndexDef stored = table.index(def.name());
    // Not by the record's equals, whose first call takes longer than all the rest of opening.
    return stored != null
        && stored.keyType().equals(def.keyType())
        && stored.hashed() == def.hashed()
        && stored.unique() == def.unique()
        && stored.fields().equals(def.fields())
        && Objects.equals(stored.summed(), def.summed())
        && stored.version() == def.version();
  }
}
