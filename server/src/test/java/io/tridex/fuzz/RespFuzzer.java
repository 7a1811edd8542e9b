package io.tridex.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.Unpooled;
import io.tridex.server.internal.resp.Integers;
import io.tridex.server.internal.resp.ProtocolException;
import io.tridex.server.internal.resp.RequestParser;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Feeds the parser of requests any bytes, cut in any way. Strings have a char for each byte. */
public final class RespFuzzer {
  private static final Pattern ARRAY = Pattern.compile("\\*([1-9]\\d{0,3})\r\n");
  private static final Pattern BULK = Pattern.compile("\\$(0|[1-9]\\d{0,3})\r\n");
  private static final long ANY_SIZE = Long.MAX_VALUE;

  /** The requests before the end of the bytes or an error, and that error or "". */
  private record Outcome(List<List<String>> requests, String error) {}

  private RespFuzzer() {}

  /** The choices are drawn from the input's hash, so that an input is just a client's bytes. */
  public static void fuzzerTestOneInput(byte[] input) {
    String text = new String(input, ISO_8859_1);
    Random random = new Random(Arrays.hashCode(input));
    IntSupplier anyCut = () -> 1 + random.nextInt(12);
    boolean authenticated = random.nextBoolean();
    long limit = random.nextBoolean() ? ANY_SIZE : random.nextInt(200);

    Outcome whole = parse(text, authenticated, limit, text::length);
    expectEqual(parse(text, authenticated, limit, () -> 1), whole);
    expectEqual(parse(text, authenticated, limit, anyCut), whole);

    Outcome unlimited = parse(text, true, ANY_SIZE, text::length);
    expectFirstArray(text, unlimited);
    // Any bytes at all can be arguments, in both forms.
    List<List<String>> requests = new ArrayList<>(unlimited.requests);
    requests.add(List.of(text.split(" ", -1)));
    StringBuilder arrays = new StringBuilder();
    StringBuilder lines = new StringBuilder();
    for (List<String> request : requests) {
      arrays.append('*').append(request.size()).append("\r\n");
      for (String argument : request) {
        arrays.append('$').append(argument.length()).append("\r\n").append(argument).append("\r\n");
        lines.append(quote(argument, random)).append(' ');
      }
      lines.append(random.nextBoolean() ? "\r\n" : "\n");
    }
    expectEqual(parse(arrays.toString(), true, ANY_SIZE, anyCut), new Outcome(requests, ""));
    expectEqual(parse(lines.toString(), true, ANY_SIZE, anyCut), new Outcome(requests, ""));
    expectEqual(Integers.parse(input, 0, input.length), canonicalLong(text));
  }

  private static Outcome parse(String text, boolean authenticated, long limit, IntSupplier cuts) {
    byte[] bytes = text.getBytes(ISO_8859_1);
    RequestParser parser = new RequestParser(limit);
    List<List<String>> requests = new ArrayList<>();
    try {
      for (int fed = 0; fed < bytes.length; ) {
        int more = Math.min(cuts.getAsInt(), bytes.length - fed);
        parser.feed(Unpooled.wrappedBuffer(bytes, fed, more));
        fed += more;
        for (byte[][] request; (request = parser.next(authenticated)) != null; ) {
          requests.add(Arrays.stream(request).map(word -> new String(word, ISO_8859_1)).toList());
        }
        if (parser.weight() > 8L * fed) {
          throw new AssertionError(fed + " bytes hold " + parser.weight() + " of the heap");
        }
      }
    } catch (ProtocolException e) {
      return new Outcome(requests, e.getMessage());
    }
    return new Outcome(requests, "");
  }

  /** Text that starts with a count gives a request exactly if all its arguments follow whole. */
  private static void expectFirstArray(String text, Outcome outcome) {
    Matcher array = ARRAY.matcher(text);
    if (!array.lookingAt()) {
      return;
    }
    List<String> arguments = new ArrayList<>();
    int at = array.end();
    for (int left = Integer.parseInt(array.group(1)); left > 0; left--) {
      Matcher bulk = BULK.matcher(text).region(at, text.length());
      int end = bulk.lookingAt() ? bulk.end() + Integer.parseInt(bulk.group(1)) : -1;
      if (!text.startsWith("\r\n", end)) {
        expectEqual(outcome.requests, List.of());
        return;
      }
      arguments.add(text.substring(bulk.end(), end));
      at = end + 2;
    }
    expectEqual(outcome.requests.stream().limit(1).toList(), List.of(arguments));
  }

  private static String quote(String word, Random random) {
    if (random.nextBoolean() && !word.contains("\n") && !word.contains("\\")) {
      return "'" + word.replace("'", "\\'") + "'";
    }
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < word.length(); i++) {
      char c = word.charAt(i);
      int named = "\n\r\t\b\7\"\\".indexOf(c);
      if (random.nextInt(4) == 0) {
        quoted.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
      } else {
        quoted.append(named < 0 ? "" + c : "\\" + "nrtba\"\\".charAt(named));
      }
    }
    return quoted.append('"').toString();
  }

  private static OptionalLong canonicalLong(String text) {
    return text.matches("0|-?[1-9][0-9]*") && new BigInteger(text).bitLength() < Long.SIZE
        ? OptionalLong.of(Long.parseLong(text))
        : OptionalLong.empty();
  }

  static void expectEqual(Object actual, Object expected) {
    if (!Objects.equals(actual, expected)) {
      throw new AssertionError("expected " + expected + "\nbut got  " + actual);
    }
  }
}
