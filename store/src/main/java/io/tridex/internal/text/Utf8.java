package io.tridex.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** UTF-8 that refuses what the JDK would silently turn into a question mark. */
public final class Utf8 {
  private Utf8() {}

  public static byte[] encode(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isSurrogate(c)) {
        if (i + 1 == text.length() || !Character.isSurrogatePair(c, text.charAt(i + 1))) {
          throw new IllegalArgumentException(
              "The text has an unpaired surrogate, U+%04X at index %d, which UTF-8 cannot hold"
                  .formatted((int) c, i));
        }
        i++;
      }
    }
    return text.getBytes(UTF_8);
  }

  /** Returns the bytes if they are well-formed. */
  public static byte[] check(byte[] bytes) {
    for (byte next : bytes) {
      if (next < 0) {
        if (!Arrays.equals(decode(bytes).getBytes(UTF_8), bytes)) {
          throw new IllegalArgumentException("The value is not valid UTF-8");
        }
        break;
      }
    }
    return bytes;
  }

  public static String decode(byte[] bytes) {
    return new String(bytes, UTF_8);
  }
}
