package io.tridex.cli.internal.load;

import io.tridex.KeyType;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Spelling;
import io.tridex.cli.internal.text.Visible;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** A {@code COLUMN[:TYPE]} argument. */
public record ColumnSpec(String column, @Nullable KeyType<Object> type) {
  /** What follows the last colon is a type if it names one, since a column may hold colons too. */
  public static ColumnSpec parse(String argument) {
    int colon = argument.lastIndexOf(':');
    try {
      return colon < 0
          ? new ColumnSpec(argument, null)
          : new ColumnSpec(
              argument.substring(0, colon), KeyType.named(argument.substring(colon + 1)));
    } catch (IllegalArgumentException e) {
      return new ColumnSpec(argument, null);
    }
  }

  /** Returns the column's name as the file spells it. */
  public String in(Collection<String> columns) {
    int colon = column.lastIndexOf(':');
    if (type == null && colon >= 0 && Spelling.find(column, columns) == null) {
      throw Failure.usage(
          ("There is no column %s, and %s is not a type. The types are string, string_ignore_case,"
                  + " int, long, double, decimal, boolean, date, instant, uuid and bytes")
              .formatted(Visible.quote(column), Visible.quote(column.substring(colon + 1))));
    }
    return Spelling.require("column", column, columns);
  }
}
