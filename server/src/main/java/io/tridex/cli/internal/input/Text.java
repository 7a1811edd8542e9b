package io.tridex.cli.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.cli.internal.text.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A source with its encoding: the one that it marks, the one that was asked for, or UTF-8. */
public final class Text {
  private static final int SAMPLE_CHARACTERS = 1 << 16;

  /** UTF-32 comes first, because its little-endian mark starts with that of UTF-16. */
  private static final List<Charset> MARKED =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_8, UTF_16LE, UTF_16BE);

  /** One reading of a text. */
  public interface Pass<R> {
    R over(Text text) throws IOException;
  }

  private final RereadableInput source;
  private final Charset charset;
  private final int start;
  private final boolean assumed;

  private Text(RereadableInput source, Charset charset, int start, boolean assumed) {
    this.source = source;
    this.charset = charset;
    this.start = start;
    this.assumed = assumed;
  }

  /**
   * Runs the first full pass over a source, which settles its encoding. The pass starts again if
   * the text turns out to be in a code page that leaves no doubt.
   */
  public static <R> R read(
      RereadableInput source, @Nullable Charset asked, Consumer<String> notes, Pass<R> pass)
      throws IOException {
    try {
      return decode(source, asked, notes, pass);
    } catch (Failure e) {
      if (!(e instanceof GzipStream.Broken)) {
        source.checkPacking();
      }
      throw e;
    }
  }

  private static <R> R decode(
      RereadableInput source, @Nullable Charset asked, Consumer<String> notes, Pass<R> pass)
      throws IOException {
    String head;
    try (InputStream content = source.content()) {
      head = new String(content.readNBytes(OtherFormats.HEAD_BYTES), ISO_8859_1);
    }
    OtherFormats.refuseBinary(source.name(), head);
    Text text = detect(source, head, asked);
    try {
      return pass.over(text);
    } catch (RowReader.Undecodable e) {
      if (!text.assumed) {
        throw e;
      } else if (head.contains("\0")) {
        throw new Failure(
            source.name()
                + " is a binary file, not CSV or JSON. If it is UTF-16 text, add --encoding UTF-16LE"
                + " or UTF-16BE");
      }
      try (InputStream content = source.content()) {
        if (!WesternText.leavesNoDoubt(content)) {
          // Naming the code page would not help with markup.
          OtherFormats.refuseText(source.name(), "", head.strip());
          throw e;
        }
      }
      notes.accept("The file is not UTF-8 and was read as windows-1252; --encoding names another.");
      return pass.over(new Text(source, WesternText.CHARSET, 0, false));
    }
  }

  private static Text detect(RereadableInput source, String head, @Nullable Charset asked) {
    for (Charset charset : MARKED) {
      String mark = new String("\ufeff".getBytes(charset), ISO_8859_1);
      if (head.startsWith(mark)) {
        return new Text(source, charset, mark.length(), false);
      }
    }
    if (asked != null) {
      return new Text(source, asked, 0, false);
    } else if (head.matches("(?s)(([^\0]\0){2}|(\0[^\0]){2}).*")) {
      return new Text(source, head.startsWith("\0") ? UTF_16BE : UTF_16LE, 0, false);
    }
    return new Text(source, UTF_8, 0, true);
  }

  /** Returns the format that was asked for, or else the one that the name or the start shows. */
  public Format format(@Nullable Format asked) throws IOException {
    String start = sample().strip();
    if (start.isEmpty() && sample().length() < SAMPLE_CHARACTERS) {
      throw new Failure(source.name() + " is empty");
    } else if (asked != null) {
      return asked;
    }
    Format format = formatShown(start);
    // Under the name of a JSON file, the parser's complaint would hide that it is a web page.
    OtherFormats.refuseText(source.name(), format == Format.CSV ? source.extension() : "", start);
    return format;
  }

  private Format formatShown(String start) {
    return switch (source.extension()) {
      case "csv" -> start.matches("(?s)\\[?\\s*\\{\\s*\".*") ? Format.JSON : Format.CSV;
      case "tsv", "tab" -> start.contains("\t") ? Format.TSV : Format.CSV;
      case "json" -> Format.JSON;
      case "jsonl", "ndjson" -> isOneArray(start) ? Format.JSON : Format.JSONL;
      default -> start.matches("(?s)(\\{|\\[\\s*[-\\d\"\\[\\]{]).*") ? Format.JSON : Format.CSV;
    };
  }

  private static boolean isOneArray(String start) {
    return start.matches("(?s)\\[\\s*\\{.*") && !start.matches("(?s)\\V*\\]\\s*\\[.*");
  }

  RowReader open() throws IOException {
    InputStream content = source.content();
    content.skipNBytes(start);
    return new RowReader(content, charset);
  }

  /** Returns the start of the text, without a line that would be cut short. */
  String sample() throws IOException {
    char[] sample = new char[SAMPLE_CHARACTERS];
    int length = 0;
    try (Reader reader = open()) {
      while (length < sample.length) {
        int count = reader.read(sample, length, sample.length - length);
        if (count < 0) {
          return new String(sample, 0, length);
        }
        length += count;
      }
    }
    String text = new String(sample);
    int end = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
    return end < 0 || text.substring(0, end).isBlank() ? text : text.substring(0, end);
  }
}
