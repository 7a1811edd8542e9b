package io.tridex.internal.plan;

import io.tridex.internal.host.StackRoom;
import io.tridex.internal.query.Window;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Any of some conditions. A record is tested only until it meets one, and by filters last. */
final class Disjunction implements Condition {
  private final List<Condition> sides;
  private final double share;
  private final @Nullable Lead lead;

  Disjunction(List<Condition> given) {
    sides = new ArrayList<>(given);
    sides.sort(Comparator.comparing(Condition::hasFilter));
    double none = 1;
    List<Window> windows = new ArrayList<>();
    boolean led = true;
    boolean exact = true;
    for (Condition side : sides) {
      none *= 1 - side.share();
      Lead own = side.lead();
      led &= own != null;
      exact &= own != null && side.equals(own.exactly());
      windows.addAll(own == null ? List.of() : own.windows());
    }
    share = 1 - none;
    lead = led ? Lead.of(windows, exact ? this : null) : null;
  }

  @Override
  public void accept(Batch batch) {
    StackRoom.ensure();
    batch.retainAny(sides);
  }

  @Override
  public double share() {
    return share;
  }

  @Override
  public double cost(double records) {
    double cost = 0;
    for (Condition side : sides) {
      cost += side.cost(records);
    }
    return cost;
  }

  @Override
  public @Nullable Lead lead() {
    return lead;
  }

  @Override
  public boolean hasFilter() {
    return sides.get(sides.size() - 1).hasFilter();
  }

  @Override
  public void explain(Explanation text, double records, boolean ordered) {
    for (int i = 0; i < sides.size(); i++) {
      Condition side = sides.get(i);
      text.add(i == 0 ? "either" : "or", () -> side.explain(text, records, ordered));
    }
  }
}
