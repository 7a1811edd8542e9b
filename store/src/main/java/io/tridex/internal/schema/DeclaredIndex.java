package io.tridex.internal.schema;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.text.Names;
import java.util.List;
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
            spec.version());
    return new DeclaredIndex(
        def,
        spec.key() == null && spec.keys() == null
            ? requireNonNull(storedSource(def))
            : new FunctionKeys<>(codec, spec));
  }

  /** Returns the source of an index that its stored definition fully describes, or else null. */
  static @Nullable KeySource storedSource(IndexDef index) {
    if (index.name().equals(Names.KEY_ORDER)) {
      return KeySource.PRIMARY_KEY;
    }
    return index.fields().isEmpty() ? null : new FieldKeys(index);
  }

  static boolean needsCode(IndexDef index) {
    return index.fields().isEmpty() && !index.name().equals(Names.KEY_ORDER);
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
        && stored.version() == def.version();
  }
}
