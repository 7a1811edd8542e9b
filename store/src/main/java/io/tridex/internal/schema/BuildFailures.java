package io.tridex.internal.schema;

import io.tridex.Codec;
import io.tridex.error.LimitException;
import io.tridex.error.UniqueViolationException;
import io.tridex.internal.codec.RowFormat;
import io.tridex.internal.codec.ValueCache;
import io.tridex.internal.host.Warnings;
import io.tridex.internal.json.UnreadableJson;
import io.tridex.internal.key.KeyEncodings;
import io.tridex.internal.record.KeyTaken;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.text.Names;
import java.util.HexFormat;
import java.util.function.Function;

/**
 * Says which stored record an index fails on, which the caller cannot know as it does for a write.
 * Each exception keeps its class.
 */
final class BuildFailures {
  /** Names the record in the stack trace of an exception that is the application's own. */
  private static final class AtRecord extends Exception {
    private static final long serialVersionUID = 1L;

    AtRecord(String message) {
      super(message, null, false, false);
    }
  }

  private final TableDef table;
  private final ValueCache values;

  BuildFailures(TableDef table, ValueCache values) {
    this.table = table;
    this.values = values;
  }

  /** Returns what an indexing step makes of a record. */
  <R> R naming(Row row, Function<Row, R> step) {
    try {
      return step.apply(row);
    } catch (VirtualMachineError notTheRecordsFault) {
      throw notTheRecordsFault;
    } catch (UnreadableJson e) {
      throw new IllegalArgumentException(
          ("%s: an index function needs it, and it cannot be read. %s. If the class is the right"
                  + " one, drop the table's function indexes, mend or remove the record through"
                  + " rawTable(\"%s\"), and declare them again")
              .formatted(refusal(row), printable(String.valueOf(e.getMessage())), table.name()),
          e);
    } catch (LimitException e) {
      throw new LimitException(refusal(row) + ": " + e.getMessage());
    } catch (Throwable e) { // Kotlin's functions throw checked exceptions too.
      if (e.getClass() == IllegalArgumentException.class) {
        String cause = e.getMessage() == null ? e.toString() : e.getMessage();
        throw new IllegalArgumentException(refusal(row) + ": " + printable(cause), e);
      }
      e.addSuppressed(new AtRecord(refusal(row)));
      if (e.getSuppressed().length == 0) {
        Warnings.log(refusal(row), e);
      }
      throw e;
    }
  }

  UniqueViolationException violation(KeyTaken taken) {
    UniqueViolationException e = format().violation(table.name(), taken);
    return new UniqueViolationException(
        printable(String.valueOf(e.getMessage())), e.table(), e.index(), e.key(), e.holder());
  }

  private String refusal(Row row) {
    RowFormat<Object, byte[]> format = format();
    String key = Names.quote(format.keyType().format(format.key(row)));
    return printable("Record %s of table '%s' cannot be indexed".formatted(key, table.name()));
  }

  private RowFormat<Object, byte[]> format() {
    return new RowFormat<>(KeyEncodings.named(table.keyType()), Codec.BYTES, values);
  }

  /** Stored text must not start a line of the log, or command a terminal. */
  private static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            shown.append("\\u").append(HexFormat.of().toHexDigits(c));
        default -> shown.append(c);
      }
    }
    return shown.toString();
  }
}
