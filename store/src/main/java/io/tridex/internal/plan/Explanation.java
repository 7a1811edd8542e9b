package io.tridex.internal.plan;

import java.util.ArrayList;
import java.util.List;

/** The text of a plan: a line for each step, indented under what it is part of. */
final class Explanation {
  private final List<String> lines = new ArrayList<>();
  private int depth;

  void add(String line) {
    lines.add("  ".repeat(depth) + line);
  }

  void add(String line, Runnable parts) {
    add(line);
    depth++;
    parts.run();
    depth--;
  }

  @Override
  public String toString() {
    return String.join("\n", lines);
  }
}
