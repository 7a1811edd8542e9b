package io.tridex.cli.internal.load;

import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How the rows of a file become the records of one table. */
interface Plan {
  /** A row as it is stored. It has no key if rows are numbered. */
  @SuppressWarnings("ArrayRecordComponent") // It is handed on once, and never compared.
  record Row(long line, @Nullable Object key, byte[] value) {}

  /** The field that an index is over, and its type. */
  record Field(String name, KeyType<Object> type) {}

  KeyType<Object> keyType();

  String codec();

  /** Returns the field that a flag names. */
  Field field(ColumnSpec column);

  /** Reads the file again and converts each row. */
  void forEach(Consumer<Row> action) throws IOException;

  /** Tells, once the rows are stored, what was changed or may have been misunderstood. */
  void report(Consumer<String> notes);

  /** Returns what to add to the message about a repeated key, if no flag named the keys. */
  default String keyAdvice() {
    return "";
  }

  /** Returns the indexes that the flags ask for. */
  default List<Index<byte[], ?>> indexes(ImportOptions options) {
    List<Index<byte[], ?>> indexes = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (ColumnSpec column : options.indexed()) {
      Field field = field(column);
      // Names that start with @ are kept for the built-in orders.
      String name = field.name().replaceFirst("^@+", "");
      Index<byte[], ?> index =
          indexes.size() < options.sorted().size()
              ? Index.sorted(name, field.type(), field.name())
              : Index.hashed(name, field.type(), field.name());
      if (!names.add(name)) {
        throw Failure.usage(
            "Column %s can have one index; a sorted one also finds equal values"
                .formatted(Visible.quote(name)));
      }
      indexes.add(index);
    }
    if (options.keyOrder()) {
      indexes.add(Index.keyOrder());
    }
    return indexes;
  }
}
