package io.tridex.internal.json;

import static io.tridex.internal.json.Form.SURPRISE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.internal.host.Preload;
import java.lang.invoke.MethodHandles;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the scalars at several paths of any JSON in one pass, with no parser. A path leads through
 * objects and through every element of arrays. Like a {@link Form} it gives up on what is wrong or
 * rare, and the caller then asks Jackson. One thread at a time uses it, for value after value.
 */
public final class FieldScan {
  /** From {@link #only}. */
  public static final int NONE = -1;

  public static final int SEVERAL = -2;

  private static final int DEEPEST = 32;
  private static final int MOST_KEPT = 3 * 256;

  static {
    Preload.classes(MethodHandles.lookup(), List.of(Tokens.class));
  }

  private final String[] paths;
  private final byte[][] encoded;
  private final TimeForm instants = new TimeForm(Instant.class);

  /** Three numbers for each scalar found: its path, its start and its end. */
  private int[] hits;

  private int used;

  /** Takes distinct paths. */
  public FieldScan(List<String> paths) {
    this.paths = paths.toArray(new String[0]);
    this.encoded = new byte[paths.size()][];
    this.hits = new int[3 * paths.size()];
    for (int i = 0; i < encoded.length; i++) {
      encoded[i] = paths.get(i).getBytes(UTF_8);
    }
  }

  /** Returns true only if the bytes are exactly one JSON value, within the parser's limits. */
  public static boolean isSurelyValid(byte[] json) {
    return new FieldScan(List.of()).scan(json);
  }

  /** Returns whether the value was read whole. Only then do the other methods hold. */
  public boolean scan(byte[] json) {
    used = 0;
    if (paths.length > Long.SIZE || json.length > Form.LONGEST) {
      return false;
    }
    long all = paths.length == 0 ? 0 : -1L >>> (Long.SIZE - paths.length);
    return value(json, 0, 0, all, 0, 0) == json.length;
  }

  /** Returns whether a value with long arrays has left it too large to keep. */
  public boolean hasGrown() {
    return hits.length > MOST_KEPT;
  }

  /** Returns the number of a path that it was given. */
  public int numberOf(String path) {
    int number = 0;
    while (!paths[number].equals(path)) {
      number++;
    }
    return number;
  }

  /** Returns a path's one hit, {@link #NONE} or {@link #SEVERAL}. */
  public int only(int path) {
    int first = next(path, NONE);
    return first == NONE || next(path, first) == NONE ? first : SEVERAL;
  }

  /** Returns a path's next hit, or {@link #NONE}, which also stands before the first. */
  public int next(int path, int after) {
    for (int hit = after == NONE ? 0 : after + 3; hit < used; hit += 3) {
      if (hits[hit] == path) {
        return hit;
      }
    }
    return NONE;
  }

  /** Returns a string's value, and any other scalar as it is written. */
  public String text(byte[] json, int hit) {
    int from = hits[hit + 1];
    int to = hits[hit + 2];
    return json[from] == '"'
        ? Tokens.string(json, from, to)
        : new String(json, from, to - from, UTF_8);
  }

  /** Returns the UTF-8 of a string without escapes, or else null. */
  public byte @Nullable [] utf8(byte[] json, int hit) {
    int from = hits[hit + 1];
    int to = hits[hit + 2];
    return json[from] == '"' && Tokens.nextEscape(json, from + 1, to) == to - 1
        ? Arrays.copyOfRange(json, from + 1, to - 1)
        : null;
  }

  /** Returns whether a hit is a number in digits alone that a long holds. */
  public boolean isWhole(byte[] json, int hit) {
    return Tokens.wholeEnd(json, hits[hit + 1], hits[hit + 2]) == hits[hit + 2];
  }

  public long whole(byte[] json, int hit) {
    return Tokens.whole(json, hits[hit + 1], hits[hit + 2]);
  }

  /** Returns an instant that is written in the usual way, or else null. */
  public @Nullable Instant instant(byte[] json, int hit) {
    return (Instant) instants.read(json, hits[hit + 1], hits[hit + 2]);
  }

  /**
   * Passes a value and the space around it.
   *
   * @param ending a bit for each path that ends at this value
   * @param going a bit for each path that leads on, all of which have used {@code offset} bytes
   */
  private int value(byte[] json, int from, long ending, long going, int offset, int depth) {
    int at = spaceEnd(json, from);
    if (at == json.length || depth > DEEPEST) {
      return SURPRISE;
    }
    int end =
        switch (json[at]) {
          case '{' -> ending == 0 ? object(json, at, going, offset, depth) : SURPRISE;
          case '[' -> array(json, at, ending, going, offset, depth);
          case 'n' -> Tokens.wordEnd(json, at, json.length, "null");
          default -> scalar(json, at, ending);
        };
    return end == SURPRISE ? SURPRISE : spaceEnd(json, end);
  }

  private int scalar(byte[] json, int at, long ending) {
    int end =
        switch (json[at]) {
          case '"' -> Tokens.stringEnd(json, at, json.length);
          case 't' -> Tokens.wordEnd(json, at, json.length, "true");
          case 'f' -> Tokens.wordEnd(json, at, json.length, "false");
          default -> Tokens.numberEnd(json, at, json.length);
        };
    for (long left = ending; left != 0; left &= left - 1) {
      if (used == hits.length) {
        hits = Arrays.copyOf(hits, 2 * used);
      }
      hits[used++] = Long.numberOfTrailingZeros(left);
      hits[used++] = at;
      hits[used++] = end;
    }
    return end;
  }

  private int array(byte[] json, int from, long ending, long going, int offset, int depth) {
    int at = spaceEnd(json, from + 1);
    if (!is(json, at, ']')) {
      at = from;
      do {
        at = value(json, at + 1, ending, going, offset, depth + 1);
      } while (is(json, at, ','));
    }
    return is(json, at, ']') ? at + 1 : SURPRISE;
  }

  private int object(byte[] json, int from, long paths, int offset, int depth) {
    int at = spaceEnd(json, from + 1);
    if (is(json, at, '}')) {
      return at + 1;
    }
    long met = 0;
    at = from;
    do {
      int quote = spaceEnd(json, at + 1);
      int end = quote < json.length ? Tokens.stringEnd(json, quote, json.length) : SURPRISE;
      int length = end - quote - 2;
      if (end == SURPRISE
          || length > Form.LONGEST_NAME
          || Tokens.nextEscape(json, quote + 1, end) != end - 1) {
        return SURPRISE;
      }
      long ending = 0;
      long going = 0;
      int rest = offset + length;
      for (long left = paths; left != 0; left &= left - 1) {
        byte[] path = encoded[Long.numberOfTrailingZeros(left)];
        if ((rest == path.length || (rest < path.length && path[rest] == '.'))
            && Arrays.equals(json, quote + 1, end - 1, path, offset, rest)) {
          ending |= rest == path.length ? Long.lowestOneBit(left) : 0;
          going |= rest == path.length ? 0 : Long.lowestOneBit(left);
        }
      }
      at = spaceEnd(json, end);
      // Where two names lead along one path, there are rules for which counts.
      if (!is(json, at, ':') || (met & (ending | going)) != 0) {
        return SURPRISE;
      }
      met |= ending | going;
      at = value(json, at + 1, ending, going, rest + 1, depth + 1);
    } while (is(json, at, ','));
    return is(json, at, '}') ? at + 1 : SURPRISE;
  }

  private static boolean is(byte[] json, int at, char expected) {
    return at != SURPRISE && at < json.length && json[at] == expected;
  }

  private static int spaceEnd(byte[] json, int from) {
    int at = from;
    while (at < json.length && json[at] <= ' ' && " \n\r\t".indexOf(json[at]) >= 0) {
      at++;
    }
    return at;
  }
}
