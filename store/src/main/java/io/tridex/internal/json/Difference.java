package io.tridex.internal.json;

/**
 * The first place where a value does not read back the same.
 *
 * @param path such as {@code .lines[2].price}; empty for the value itself
 * @param what how it differs and what to do, with no content, which may be secret
 */
record Difference(String path, String what) {
  Difference(String what) {
    this("", what);
  }

  Difference in(String step) {
    return new Difference(step + path, what);
  }

  @Override
  public String toString() {
    return (path.isEmpty() ? "the value " : "'" + path.replaceFirst("^\\.", "") + "' ") + what;
  }
}
