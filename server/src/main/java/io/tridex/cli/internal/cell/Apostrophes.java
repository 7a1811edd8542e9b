package io.tridex.cli.internal.cell;

import io.tridex.cli.internal.text.FormulaGuard;
import io.tridex.cli.internal.text.Visible;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes off the apostrophes that an export puts before formulas. An export guards every formula, so
 * one without a guard shows that a file's apostrophes are its own.
 */
public final class Apostrophes {
  private final CellOptions options;
  private @Nullable String guarded;
  private @Nullable String bare;

  public Apostrophes(CellOptions options) {
    this.options = options;
  }

  /** Weighs one more cell. All are added before any is read. */
  public void add(String cell) {
    if (guarded == null && !options.verbatim && isGuarded(cell)) {
      guarded = cell;
    } else if (bare == null && !isNegative(cell) && FormulaGuard.isFormula(cell)) {
      bare = cell;
    }
  }

  public String read(String cell) {
    return guarded != null && bare == null && isGuarded(cell) ? FormulaGuard.remove(cell) : cell;
  }

  public void report(Consumer<String> notes) {
    if (guarded != null) {
      notes.accept(
          bare == null
              ? "The apostrophe that guards a formula was taken off cells such as %s; --verbatim keeps it."
                  .formatted(Visible.quote(FormulaGuard.remove(guarded)))
              : "The apostrophe before %s was kept as text, since %s has none."
                  .formatted(Visible.quote(FormulaGuard.remove(guarded)), Visible.quote(bare)));
    }
  }

  private boolean isGuarded(String cell) {
    return FormulaGuard.isGuarded(cell) && !options.isNull(CellOptions.strip(cell));
  }

  /** An export leaves numbers unguarded, also those with an exponent. */
  private static boolean isNegative(String cell) {
    return cell.length() > 1 && cell.charAt(0) == '-' && Character.isDigit(cell.charAt(1));
  }
}
