package io.tridex.cli.internal.cell;

import io.tridex.cli.internal.text.Failure;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what the cells of a CSV file mean, where the file leaves that open. */
public final class CellOptions {
  private static final Set<String> PLACEHOLDERS =
      Set.of(
          "n/a", "#n/a", "na", "n.a.", "nan", "null", "\\n", "none", "nil", "unknown", "tbd", "-",
          "--", "\u2013", "\u2014", "?", ".", "..");

  enum Decimal {
    POINT,
    COMMA
  }

  enum DateOrder {
    DMY,
    MDY
  }

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, which settles 1,234 and 1.234.")
  @Nullable Decimal decimal;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "Day or month first, which settles 03/04/2026.")
  @Nullable DateOrder dateOrder;

  @Option(
      names = "--years-from",
      paramLabel = "YEAR",
      description = "Two-digit years fall in the hundred years from this one.")
  @Nullable Integer yearsFrom;

  @Option(
      names = "--null",
      paramLabel = "TEXT",
      description = "A cell that stands for no value, such as n/a. May be repeated.")
  private Set<String> nulls = new HashSet<>();

  @Option(names = "--trim", description = "Remove the spaces around text.")
  boolean trim;

  @Option(names = "--all-text", description = "Keep every column as text unless it has a TYPE.")
  boolean allText;

  @Option(
      names = "--verbatim",
      description =
          "Keep the apostrophe that guards a cell such as '=1 against running as a formula.")
  boolean verbatim;

  /** Refuses flags that make no sense. */
  public void check() {
    if (yearsFrom != null && (yearsFrom < 1000 || yearsFrom > 9900)) {
      throw Failure.usage("--years-from takes a year of four digits, such as 1950");
    }
  }

  /** Returns whether people write this for a missing value. Only --null makes it one. */
  public static boolean isPlaceholder(String stripped) {
    return stripped.length() <= "unknown".length()
        && PLACEHOLDERS.contains(stripped.toLowerCase(Locale.ROOT));
  }

  boolean isNull(String stripped) {
    return !nulls.isEmpty() && nulls.contains(stripped);
  }

  /** Unlike {@link String#strip}, this also removes no-break spaces. */
  public static String strip(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }
}
