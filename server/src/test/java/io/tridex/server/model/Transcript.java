package io.tridex.server.model;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/** Compares replies, keeps the last ones to explain a failure, and counts what a run has met. */
final class Transcript {
  private static final int KEPT = 40;
  private static final List<String> OPTIONS =
      List.of("AND", "EXCEPT", "IN", "PREFIX", "REV", "SKIP", "KEYSONLY", "AFTER", "BLOCK");

  private final Deque<String> lines = new ArrayDeque<>();
  private final Map<String, Integer> seen;

  Transcript(Map<String, Integer> seen) {
    this.seen = seen;
  }

  void note(String line) {
    lines.add(line.replace("\0", "\\0"));
    if (lines.size() > KEPT) {
      lines.remove();
    }
  }

  void count(boolean happened, String event) {
    if (happened) {
      seen.merge(event, 1, Integer::sum);
    }
  }

  void check(String what, Object expected, Object actual) {
    note(what + " -> " + actual);
    if (!Call.matches(expected, actual)) {
      throw new AssertionError(what + "\n  model: " + expected + "\n   real: " + actual);
    }
  }

  /** A command counts only where it found or did something. */
  void check(String who, Call call, Object expected, Object actual) {
    check(who + ": " + call, expected, actual);
    if (actual instanceof Call.Refused refused) {
      count(true, refused.code());
    } else if (actual != null && !actual.equals(0L) && !actual.equals(List.of())) {
      count(true, call.words().get(0));
      OPTIONS.forEach(option -> count(call.words().contains(option), option));
    }
  }

  @Override
  public String toString() {
    return String.join("\n", lines);
  }
}
