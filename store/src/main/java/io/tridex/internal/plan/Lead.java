package io.tridex.internal.plan;

import io.tridex.internal.query.Window;
import io.tridex.internal.record.IndexDef;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Entries to start from, among which is every record that meets a condition.
 *
 * @param windows none is empty or reversed, and they do not change
 * @param exactly the condition that just these records meet, which then needs no test; or null
 */
record Lead(List<Window> windows, long entries, @Nullable Condition exactly) {
  static Lead of(List<Window> windows, @Nullable Condition exactly) {
    long entries = 0;
    for (Window window : windows) {
      entries += window.count();
    }
    return new Lead(windows, entries, exactly);
  }

  /** Returns whether its records can be read once each, in the order of their positions. */
  boolean isGroups() {
    for (Window window : windows) {
      if (window.group() == null) {
        return false;
      }
    }
    return true;
  }

  /** Returns the {@link Costs} of reading one entry. */
  double cost() {
    return windows.size() == 1
        ? Costs.STEP
        : Costs.STEP * (Integer.SIZE - Integer.numberOfLeadingZeros(windows.size()) + 2);
  }

  String describe() {
    Map<Optional<IndexDef>, Long> sizes = new LinkedHashMap<>();
    windows.forEach(
        window -> sizes.merge(Optional.ofNullable(window.index()), window.count(), Long::sum));
    StringJoiner text = new StringJoiner(" and ").setEmptyValue("an empty side (0 entries)");
    sizes.forEach((index, size) -> text.add(Evaluation.describe(index.orElse(null), size)));
    return text.toString();
  }
}
