package io.tridex.internal.disk;

import java.util.Arrays;
import java.util.List;

/**
 * A family of file names that differ in a number. Every opening comes this way, so it has no
 * streams, whose first use takes milliseconds.
 *
 * @param prefix what the names start with
 */
public record NumberedFiles(String prefix) {
  private static final String SUFFIX = ".tdx";
  private static final int DIGITS = 12;

  public String name(long number) {
    String digits = Long.toString(number);
    return String.join("", prefix, "0".repeat(DIGITS - digits.length()), digits, SUFFIX);
  }

  public boolean matches(String name) {
    return name.length() == prefix.length() + DIGITS + SUFFIX.length()
        && name.startsWith(prefix)
        && name.endsWith(SUFFIX)
        && isDecimal(digits(name));
  }

  private static boolean isDecimal(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }

  /** Returns the numbers of the family's files on a disk, rising. */
  public long[] numbers(Disk disk) {
    List<String> names = disk.list();
    long[] numbers = new long[names.size()];
    int count = 0;
    for (String name : names) {
      if (matches(name)) {
        numbers[count++] = number(name);
      }
    }
    Arrays.sort(numbers, 0, count);
    return Arrays.copyOf(numbers, count);
  }

  long number(String name) {
    return Long.parseLong(digits(name));
  }

  private String digits(String name) {
    return name.substring(prefix.length(), prefix.length() + DIGITS);
  }
}
