package io.tridex.server.internal.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.server.internal.resp.Integers;
import io.tridex.server.internal.resp.RequestParser;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The words of one request, numbered from the command's name at 0, and ways to read them. */
public final class Request {
  /** No keyword is longer, so a long argument is never copied just to compare it. */
  private static final int KEYWORD_BYTES = 32;

  private static final int OVERHEAD = 64;

  private final byte[][] words;
  private final long weight;
  private final @Nullable Command command;

  /** Takes the command that the words name, or null if there is none. */
  public Request(byte[][] words, @Nullable Command command) {
    this.words = words;
    long bytes = OVERHEAD;
    for (byte[] word : words) {
      bytes += word.length + RequestParser.ARGUMENT_OVERHEAD;
    }
    this.weight = bytes;
    this.command = command;
  }

  public @Nullable Command command() {
    return command;
  }

  /** Returns about how much heap the request holds. */
  public long weight() {
    return weight;
  }

  /** Returns whether this is a line of HTTP, which any web page can make a browser send. */
  public boolean isHttp() {
    return command == null && (keyword(0).equals("post") || keyword(0).equals("host:"));
  }

  /** Returns whether it may be a query that combines indexes or keys, which can take long. */
  public boolean mayCombine() {
    for (int i = 3; i < words.length; i++) {
      if (isKeyword(words[i], "and")
          || isKeyword(words[i], "except")
          || isKeyword(words[i], "in")) {
        return true;
      }
    }
    return false;
  }

  private static boolean isKeyword(byte[] word, String keyword) {
    return word.length == keyword.length() && keyword(word).equals(keyword);
  }

  public int size() {
    return words.length;
  }

  /** Returns a word; asking past the end is the client's syntax error. */
  public byte[] bytes(int index) {
    if (index >= words.length) {
      throw CommandException.syntax();
    }
    return words[index];
  }

  public List<byte[]> from(int index) {
    return Arrays.asList(words).subList(index, words.length);
  }

  /** Returns a word in lower case, to compare with names and options. */
  public String keyword(int index) {
    return keyword(bytes(index));
  }

  public static String keyword(byte[] word) {
    return new String(word, 0, Math.min(word.length, KEYWORD_BYTES), ISO_8859_1)
        .toLowerCase(Locale.ROOT);
  }

  /** Returns a word that must be UTF-8. */
  public String text(int index) {
    byte[] word = bytes(index);
    String text = new String(word, UTF_8);
    if (text.indexOf('\uFFFD') >= 0) {
      try {
        UTF_8.newDecoder().decode(ByteBuffer.wrap(word));
      } catch (CharacterCodingException e) {
        throw new IllegalArgumentException("argument " + index + " is not valid UTF-8", e);
      }
    }
    return text;
  }

  public long integer(int index) {
    return integer(bytes(index));
  }

  public static long integer(byte[] word) {
    return Integers.parse(word, 0, word.length).orElseThrow(CommandException::notAnInteger);
  }

  /** Refuses a word that names any database but the only one. */
  public void checkDatabase(int index) {
    long database = integer(index);
    if (database != (int) database) {
      throw new CommandException(
          "ERR value is out of range, value must between -2147483648 and 2147483647");
    } else if (database != 0) {
      throw new CommandException("ERR DB index is out of range");
    }
  }

  /** Returns the start of a word for an error. As in Redis, a zero byte ends it. */
  public String quoted(int index, int mostBytes) {
    byte[] word = words[index];
    int length = 0;
    while (length < Math.min(word.length, mostBytes) && word[length] != 0) {
      length++;
    }
    return new String(word, 0, length, ISO_8859_1);
  }

  public String quoted(int index) {
    return quoted(index, 128);
  }
}
