package io.tridex.internal.plan;

import io.tridex.internal.host.StackRoom;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All of some conditions. Those that strike most for their cost come first. Those with filters come
 * last and as they were given, so that a filter sees only the records of the view that it is on.
 */
final class Conjunction implements Condition {
  private final List<Condition> parts;

  Conjunction(List<Condition> given) {
    parts = new ArrayList<>(given);
    if (parts.size() > 1) {
      parts.sort(Comparator.comparingDouble(Conjunction::price));
    }
  }

  private static double price(Condition part) {
    return part.hasFilter() ? Double.MAX_VALUE : part.cost(1) / Math.max(1e-6, 1 - part.share());
  }

  @Override
  public void accept(Batch batch) {
    StackRoom.ensure();
    for (int i = 0; i < parts.size() && !batch.alive().isEmpty(); i++) {
      parts.get(i).accept(batch);
    }
  }

  @Override
  public double share() {
    double share = 1;
    for (Condition part : parts) {
      share *= part.share();
    }
    return share;
  }

  @Override
  public double cost(double records) {
    double cost = 0;
    double left = records;
    for (Condition part : parts) {
      cost += part.cost(left);
      left *= part.share();
    }
    return cost;
  }

  @Override
  public @Nullable Lead lead() {
    Lead best = null;
    for (Condition part : parts) {
      Lead lead = part.lead();
      best = lead != null && (best == null || lead.entries() < best.entries()) ? lead : best;
    }
    return best;
  }

  @Override
  public boolean hasFilter() {
    return !parts.isEmpty() && parts.get(parts.size() - 1).hasFilter();
  }

  @Override
  public void explain(Explanation text, double records, boolean ordered) {
    double left = records;
    for (Condition part : parts) {
      part.explain(text, left, ordered);
      left *= part.share();
    }
  }
}
