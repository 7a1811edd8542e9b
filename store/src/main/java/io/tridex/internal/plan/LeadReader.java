package io.tridex.internal.plan;

import io.tridex.internal.query.Window;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Reads the positions of a {@link Lead}. Groups are merged, so that each record comes once and in
 * order. Other windows come one after another.
 */
final class LeadReader {
  /** How many positions of each group are held while several are merged. */
  private static final int HELD = 32;

  /** A group, with its next positions. */
  private static final class Run {
    final Window rest;
    long[] held = {};
    int next;

    Run(Window rest) {
      this.rest = rest;
    }

    boolean hasNext() {
      if (next == held.length) {
        held = rest.take(HELD);
        next = 0;
      }
      return next < held.length;
    }
  }

  private final Deque<Window> windows = new ArrayDeque<>(2);
  private final @Nullable PriorityQueue<Run> merged;
  private final int direction;

  /** Reads all of a lead, forwards. */
  LeadReader(Lead lead) {
    this(copies(lead), lead.isGroups() ? 1 : 0);
  }

  private static List<Window> copies(Lead lead) {
    List<Window> copies = new ArrayList<>(lead.windows());
    copies.replaceAll(Window::copy);
    return copies;
  }

  private LeadReader(List<Window> own, int direction) {
    this.direction = direction;
    if (direction == 0 || own.size() <= 1) {
      windows.addAll(own);
      merged = null;
    } else {
      merged =
          new PriorityQueue<>(
              own.size(), (a, b) -> direction * Long.compare(a.held[a.next], b.held[b.next]));
      own.stream().map(Run::new).filter(Run::hasNext).forEach(merged::add);
    }
  }

  /** Reads a lead of groups between the ends of another group, and in its direction. */
  static LeadReader along(Lead lead, Window group) {
    long first = group.positionAt(0);
    long last = group.positionAt(group.count() - 1);
    List<Window> parts = copies(lead);
    for (Window part : parts) {
      part.keepPositions(Math.min(first, last), Math.max(first, last));
      if (group.isReversed()) {
        part.reverse();
      }
    }
    return new LeadReader(parts, group.isReversed() ? -1 : 1);
  }

  /** Returns up to that many more, or null at the end. */
  @Nullable Batch next(int most) {
    if (merged != null) {
      return merged.isEmpty() ? null : Batch.of(merge(merged, most), direction);
    }
    for (Window window = windows.peek();
        window != null;
        windows.remove(), window = windows.peek()) {
      if (window.count() > 0) {
        return Batch.of(window.take(most), direction);
      }
    }
    return null;
  }

  private static long[] merge(PriorityQueue<Run> runs, int most) {
    long[] positions = new long[most];
    int count = 0;
    for (Run run = runs.peek(); run != null; run = runs.peek()) {
      long position = run.held[run.next];
      if (count == 0 || position != positions[count - 1]) {
        if (count == most) {
          break;
        }
        positions[count++] = position;
      }
      runs.remove();
      run.next++;
      if (run.hasNext()) {
        runs.add(run);
      }
    }
    return count == most ? positions : Arrays.copyOf(positions, count);
  }
}
