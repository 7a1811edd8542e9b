package io.tridex.server.internal.command;

/** The patterns of KEYS and SCAN. Matching takes at most pattern length times key length steps. */
public final class Glob {
  public static final Glob ANY = new Glob(new byte[] {'*'});

  private static final int MOST_BYTES = 4096;
  private static final int MISMATCH = -1;

  private final byte[] pattern;

  public Glob(byte[] pattern) {
    if (pattern.length > MOST_BYTES) {
      throw new CommandException("ERR the pattern is longer than " + MOST_BYTES + " bytes");
    }
    this.pattern = pattern;
  }

  public boolean matchesAll() {
    return pattern.length == 1 && pattern[0] == '*';
  }

  public boolean matches(byte[] text) {
    if (text.length == 0 || matchesAll()) {
      // Redis matches the empty key with one star, but not with two.
      return pattern.length == 0 || matchesAll();
    }
    int at = 0;
    int textAt = 0;
    // Only the last star ever needs to take more: it can make up for any earlier one.
    int afterStar = MISMATCH;
    int starEnd = 0;
    while (textAt < text.length) {
      if (at < pattern.length && pattern[at] == '*') {
        afterStar = ++at;
        starEnd = textAt;
        continue;
      }
      at = at < pattern.length ? step(at, text[textAt++]) : MISMATCH;
      if (at == MISMATCH) {
        if (afterStar == MISMATCH) {
          return false;
        }
        at = afterStar;
        textAt = ++starEnd;
      }
    }
    while (at < pattern.length && pattern[at] == '*') {
      at++;
    }
    return at == pattern.length;
  }

  /** Returns where the pattern goes on if its element at an offset matches a byte. */
  private int step(int at, byte actual) {
    if (pattern[at] == '?') {
      return at + 1;
    } else if (pattern[at] == '[') {
      return stepClass(at + 1, actual);
    }
    int literal = pattern[at] == '\\' && at + 1 < pattern.length ? at + 1 : at;
    return pattern[literal] == actual ? literal + 1 : MISMATCH;
  }

  /** A class that is never closed runs to the end of the pattern. */
  private int stepClass(int start, byte actual) {
    boolean negated = start < pattern.length && pattern[start] == '^';
    boolean found = false;
    int at = negated ? start + 1 : start;
    while (at < pattern.length && pattern[at] != ']') {
      if (pattern[at] == '\\' && at + 1 < pattern.length) {
        found |= pattern[at + 1] == actual;
        at += 2;
      } else if (at + 2 < pattern.length && pattern[at + 1] == '-') {
        found |=
            actual >= Math.min(pattern[at], pattern[at + 2])
                && actual <= Math.max(pattern[at], pattern[at + 2]);
        at += 3;
      } else {
        found |= pattern[at++] == actual;
      }
    }
    return found == negated ? MISMATCH : Math.min(at + 1, pattern.length);
  }
}
