package io.tridex.internal.host;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Recognizes a field that is written in JSONPath, as a JSON Pointer or the like, where only names
 * joined by dots mean anything. A real member can have such a name, so the caller must also see
 * that the data has none.
 */
public final class FieldSpelling {
  private static final int LONGEST = 1024;

  private static final Pattern ROOT = Pattern.compile("^[$@](?=[.\\[])");

  /** Not "Price[EUR]", nor after a space as in "Weight [1]": those are names of columns. */
  private static final Pattern SUBSCRIPT =
      Pattern.compile(
          "(?<! )\\[(?:'([^']*)'|\"([^\"]*)\"|\\*|[-\\d:,]*|\\?[^\\]]+)\\](?=$|[.\\[])");

  private FieldSpelling() {}

  /** Returns what to write instead, as the end of a sentence, or null for an ordinary name. */
  public static @Nullable String advice(String field) {
    if (field.length() > LONGEST || field.equals("*") || field.equals("/")) {
      return null;
    }
    String plain =
        Arrays.stream((field.startsWith("/") ? ofPointer(field) : ofPath(field)).split("\\.", -1))
            .filter(name -> !name.isEmpty() && !name.equals("*"))
            .collect(Collectors.joining("."));
    if (plain.equals(field)) {
      return null;
    }
    return plain.isEmpty() ? "write names joined by dots, as in 'a.b'" : "write '" + plain + "'";
  }

  private static String ofPointer(String pointer) {
    return pointer
        .replaceAll("(?<=.)/\\d+(?=/|$)", "")
        .replace('/', '.')
        .replace("~1", "/")
        .replace("~0", "~");
  }

  private static String ofPath(String path) {
    Matcher subscripts = SUBSCRIPT.matcher(ROOT.matcher(path).replaceFirst(""));
    return subscripts.replaceAll(".$1$2");
  }
}
