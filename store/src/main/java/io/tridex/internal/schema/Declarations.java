package io.tridex.internal.schema;

import io.tridex.Codec;
import io.tridex.internal.codec.JsonCodec;
import io.tridex.internal.codec.ValueCache;
import io.tridex.internal.host.Warnings;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.TableDef;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The codecs and index functions that the application has declared in this process. They hold its
 * classes, and a store may outlive an application, so each is let go when it is replaced or its
 * table or index is gone.
 */
final class Declarations {
  private final ValueCache values;

  /** By index id. */
  private final Map<Integer, KeySource> functions = new ConcurrentHashMap<>();

  /** By table id. */
  private final Map<Integer, Codec<?>> codecs = new ConcurrentHashMap<>();

  /** The ids of the field indexes that have been looked up in their table's present class. */
  private final Set<Integer> lookedUp = ConcurrentHashMap.newKeySet();

  Declarations(ValueCache values) {
    this.values = values;
  }

  @Nullable KeySource function(IndexDef index) {
    return functions.get(index.id());
  }

  @Nullable Codec<?> codec(TableDef table) {
    return codecs.get(table.id());
  }

  void declare(int index, KeySource source) {
    functions.put(index, source);
  }

  void declare(TableDef table, Codec<?> codec) {
    // A class says more about which JSON is valid than Codec.JSON does.
    Codec<?> old =
        codec.equals(Codec.JSON)
            ? codecs.putIfAbsent(table.id(), codec)
            : codecs.put(table.id(), codec);
    if (old != null && !old.equals(codec) && !codec.equals(Codec.JSON)) {
      table.indexes().forEach(index -> lookedUp.remove(index.id()));
      evictValues(old, loaderOf(codec));
    }
    warnOfAbsentFields(table);
  }

  private static @Nullable ClassLoader loaderOf(Codec<?> codec) {
    return (codec instanceof JsonCodec<?> json ? json.binding().rawType() : codec.getClass())
        .getClassLoader();
  }

  /** An index over a misspelt field is valid, and stays empty without a word. */
  void warnOfAbsentFields(TableDef table) {
    if (!(codec(table) instanceof JsonCodec<?> json)) {
      return;
    }
    for (IndexDef index : table.indexes()) {
      List<String> fields = new ArrayList<>(index.fields());
      if (index.isSumming() && !DeclaredIndex.hasWeightFunction(index)) {
        fields.add(index.summed());
      }
      if (fields.isEmpty() || !lookedUp.add(index.id())) {
        continue;
      }
      for (String field : fields) {
        String why = json.binding().whyAbsent(field);
        if (why != null) {
          Warnings.log(
              "Index '%s' of table '%s' names the field '%s', which the JSON of %s lacks; %s"
                  .formatted(index.name(), table.name(), field, json.binding().typeName(), why),
              null);
        }
      }
    }
  }

  /** Lets go of what a table had and has no more. {@code now} is null if its name is free. */
  void release(TableDef before, @Nullable TableDef now) {
    boolean dropped = now == null || now.id() != before.id();
    for (IndexDef index : before.indexes()) {
      if (now == null || dropped || !now.indexes().contains(index)) {
        functions.remove(index.id());
        lookedUp.remove(index.id());
      }
    }
    if (dropped) {
      releaseCodec(before.id());
    }
  }

  /** Lets go of all but what these tables use. No table or index may be created meanwhile. */
  void retain(List<TableDef> tables) {
    Set<Integer> indexes = new HashSet<>();
    Set<Integer> gone = new HashSet<>(codecs.keySet());
    for (TableDef table : tables) {
      gone.remove(table.id());
      for (IndexDef index : table.indexes()) {
        indexes.add(index.id());
      }
    }
    lookedUp.retainAll(indexes);
    functions.keySet().retainAll(indexes);
    for (int table : gone) {
      releaseCodec(table);
    }
  }

  private void releaseCodec(int table) {
    Codec<?> codec = codecs.remove(table);
    if (codec != null) {
      evictValues(codec, Declarations.class.getClassLoader());
    }
  }

  /** Cached values hold their class loader too, which matters unless that one is staying. */
  private void evictValues(Codec<?> codec, @Nullable ClassLoader staying) {
    if (codec.cacheable() && !Objects.equals(loaderOf(codec), staying)) {
      values.clear();
    }
  }
}
