package io.tridex.testing.tools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Changes JSON a little, mostly into what is nearly right. */
public final class JsonMutations {
  private static final Pattern SCALAR = Pattern.compile("(?<=[:,\\[])(\"[^\"]*\"|[-\\w.+]+)");
  private static final String BYTES = "\"\\{}[],:-+.eE0123456789 \n\tnZTu/aF\0\37\177";

  /** Each char stands for a byte. */
  private static final List<String> PIECES =
      List.of(
          """
          null true false nul truex 0 -0 -0.0 00 01 - 1. .5 1.0 1e3 1E+2 1E 1e-400 1.0E999 1E1000 +1
          0.1234567890123456789 123456789012345.6 0e0 -0E-3 16777217 1.00000017881393432617 127 128
          255 256 -128 -129 32767 32768 -32769 2147483647 2147483648 -2147483649 9223372036854775807
          9223372036854775808 -9223372036854775808 -9223372036854775809 9999999999999999999
          18446744073709551617 NaN "NaN" "" "1" "true" [] [1] [null] [1,] [,] [[1,2],[3]] {} {"a":1}
          "\\u0041" "\\u00e9\\/" "\\ud83d" "\\ud83d\\ude00" "\\u12" "\\x" \\ \\" \\u0000 "\300\200"
          "\303\251" "\303" "\340\200\200" "\355\240\200" "\357\277\277" "\360\237\230\200" "\200"
          "\364\220\200\200" "\360\200\200\200" "\370\210\200\200\200" \357\273\277 "2023-02-29"
          "2024-02-29" "1900-02-29" "2000-02-29" "2024-04-31" "2024-00-10" "2024-13-01" "0000-01-00"
          "2024-02-29T24:00:00Z" "2016-12-31T23:59:60Z" "2024-01-01T10:00:00.5Z" "2024-01-01T10:00"
          "2024-01-01T10:00:00.Z" "2024-01-01T10:00:00.1234567891Z" "2024-01-01T10:00:00+01:00"
          "2024-01-01T10:00:00" "2024-01-01T10:00:00.500" "2024-01-01T10:60:00" "OPEN" "open" "OPE"
          "ABCDEF01-2345-6789-ABCD-EF0123456789" "abcdef01-2345-6789-abcd-ef012345678g" ,"a":2
          """
              .split("\\s+", -1));

  private JsonMutations() {}

  public static byte[] of(byte[] json, SplittableRandom random) {
    StringBuilder text = new StringBuilder(new String(json, ISO_8859_1));
    do {
      int at = random.nextInt(text.length() + 1);
      String piece = PIECES.get(random.nextInt(PIECES.size()));
      String one = String.valueOf(BYTES.charAt(random.nextInt(BYTES.length())));
      switch (random.nextInt(12)) {
        case 0 -> text.setLength(at);
        case 1 -> text.delete(at, at + 1);
        case 2 -> text.insert(at, one);
        case 3 -> text.insert(at, piece);
        case 4 -> text.replace(at, at + 1, String.valueOf((char) random.nextInt(256)));
        case 5, 6 -> text.replace(at, at + 1, one);
        default -> {
          List<MatchResult> scalars = SCALAR.matcher(text).results().toList();
          if (!scalars.isEmpty()) {
            MatchResult scalar = scalars.get(random.nextInt(scalars.size()));
            text.replace(scalar.start(), scalar.end(), piece);
          }
        }
      }
    } while (random.nextInt(5) == 0);
    return text.toString().getBytes(ISO_8859_1);
  }
}
