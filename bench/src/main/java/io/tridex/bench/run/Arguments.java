package io.tridex.bench.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;

/** Checks what the user typed before any of a long run starts. */
public final class Arguments {
  private static final Pattern RECORDS = Pattern.compile("[1-9][0-9]{3,8}");
  private static final Pattern HEAP = Pattern.compile("[1-9][0-9]{0,5}[mMgG]");

  /** Wrong usage, to be shown without a stack trace. */
  public static final class Refused extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** Takes a message that names the flag and what it accepts. */
    public Refused(String message) {
      super(message);
    }
  }

  private Arguments() {}

  /** Returns where results go unless the user says; the launcher sets it to the build directory. */
  public static Path defaultOutput() {
    return Path.of(System.getProperty("tridex.bench.out", "results"));
  }

  /** Parses a record count, which a colon and a heap size may follow. */
  public static Setting setting(String size, String defaultHeap) {
    String[] parts = size.split(":", 2);
    String heap = heap(parts.length > 1 ? parts[1] : defaultHeap);
    return new Setting(records(parts[0]), heap);
  }

  /** Returns a size that {@code -Xmx} takes. */
  public static String heap(String size) {
    if (!HEAP.matcher(size).matches()) {
      throw new Refused("A heap is a size such as 256m or 4g, not '" + size + "'");
    }
    return size;
  }

  /** Returns the choices that a flag was given, once each, if all of them are offered. */
  public static <T> List<T> among(String flag, List<T> chosen, List<T> offered) {
    if (!offered.containsAll(chosen)) {
      throw new Refused(flag + " takes any of " + offered + " here, not " + chosen);
    }
    return offered.stream().filter(chosen::contains).toList();
  }

  /** Parses a record count. */
  public static long records(String count) {
    if (!RECORDS.matcher(count).matches()) {
      throw new Refused("--records takes a number from 1000 to 999999999, not '" + count + "'");
    }
    return Long.parseLong(count);
  }

  /** Returns a count that is at least 1. */
  public static int positive(String flag, int count) {
    if (count < 1) {
      throw new Refused(flag + " must be at least 1, not " + count);
    }
    return count;
  }

  /** Returns a number of seconds that is neither too short to time nor endless. */
  public static Duration duration(String flag, double seconds) {
    if (!(seconds >= 0.01 && seconds <= 86_400)) {
      throw new Refused(flag + " takes 0.01 to 86400 seconds, not " + seconds);
    }
    return Duration.ofMillis(Math.round(seconds * 1000));
  }
}
