package io.tridex.internal.disk;

/**
 * A family of file names that differ in a number.
 *
 * @param prefix what the names start with
 */
public record NumberedFiles(String prefix) {
  private static final String SUFFIX = ".tdx";
  private static final int DIGITS = 12;

  public String name(long number) {
    String digits = Long.toString(number);
    return prefix + "0".repeat(DIGITS - digits.length()) + digits + SUFFIX;
  }

  public boolean matches(String name) {
    return name.length() == prefix.length() + DIGITS + SUFFIX.length()
        && name.startsWith(prefix)
        && name.endsWith(SUFFIX)
        && digits(name).chars().allMatch(c -> c >= '0' && c <= '9');
  }

  /** Returns the numbers of the family's files on a disk, rising. */
  public long[] numbers(Disk disk) {
    return disk.list().stream().filter(this::matches).mapToLong(this::number).sorted().toArray();
  }

  long number(String name) {
    return Long.parseLong(digits(name));
  }

  private String digits(String name) {
    return name.substring(prefix.length(), prefix.length() + DIGITS);
  }
}
