package io.tridex.cli.internal.load;

import io.tridex.KeyType;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How the rows of a file become the records of one table. */
interface Plan {
  /** A row as it is stored. It has no key if rows are numbered. */
  @SuppressWarnings("ArrayRecordComponent") // It is handed on once, and never compared.
  record Row(long line, @Nullable Object key, byte[] value) {}

  KeyType<Object> keyType();

  String codec();

  IndexPlan indexes();

  /** Reads the file again and converts each row. */
  void forEach(Consumer<Row> action) throws IOException;

  /** Tells, once the rows are stored, what was changed or may have been misunderstood. */
  void report(Consumer<String> notes);

  /** Returns what to add to the message about a repeated key, if no flag named the keys. */
  default String keyAdvice() {
    return "";
  }
}
