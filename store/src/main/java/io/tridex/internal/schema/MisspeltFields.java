package io.tridex.internal.schema;

import io.tridex.error.LimitException;
import io.tridex.internal.host.FieldSpelling;
import io.tridex.internal.query.RowSource;
import io.tridex.internal.query.Selection;
import io.tridex.internal.query.WindowIterator;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.text.FieldContent;
import io.tridex.internal.text.Names;
import org.jspecify.annotations.Nullable;

/** Finds a field such as {@code $.t} in a new index, which would stay empty without a word. */
final class MisspeltFields {
  private MisspeltFields() {}

  /** Returns what is wrong, or null. It reads records only for a name that looks like a path. */
  static @Nullable String in(DeclaredIndex index, TableDef table, RowSource records) {
    for (String field : index.source().fields()) {
      String advice = FieldSpelling.advice(field);
      if (advice != null && !anyHas(field, table, records)) {
        return ("Index '%s' names the field %s, which no record of table '%s' has; %s. Nested names"
                + " are joined by dots, and an array gives all its elements. If that is the"
                + " field's real name, store a record with it first")
            .formatted(index.def().name(), Names.quote(field), table.name(), advice);
      }
    }
    return null;
  }

  private static boolean anyHas(String field, TableDef table, RowSource records) {
    try (WindowIterator<byte[]> values =
        WindowIterator.values(records, Selection.inserted(table))) {
      while (values.hasNext()) {
        if (has(values.next(), field)) {
          return true;
        }
      }
      return false;
    }
  }

  private static boolean has(byte[] value, String field) {
    try {
      return FieldContent.of(value, field) != FieldContent.Blank.ABSENT;
    } catch (IllegalArgumentException | LimitException notJson) {
      return false;
    }
  }
}
