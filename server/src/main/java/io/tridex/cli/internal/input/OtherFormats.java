package io.tridex.cli.internal.input;

import io.tridex.cli.internal.text.Failure;
import java.util.List;
import java.util.regex.Pattern;

/** Knows the files that are neither CSV nor JSON, so that each is refused by its name. */
final class OtherFormats {
  /** Enough for the first names in a zip archive. */
  static final int HEAD_BYTES = 4096;

  private static final String SAVE = "; save the sheet as CSV";
  private static final String UNPACK = "; unpack it first";
  private static final String CONVERT = "; convert it to CSV or JSON";
  private static final String NO_ROWS = ", not CSV or JSON";

  /** A format, by how its files start and, for text, by how their names end. */
  private record Kind(String description, Pattern start, List<String> extensions) {
    Kind(String description, String start, String... extensions) {
      this(description, Pattern.compile(start, Pattern.DOTALL), List.of(extensions));
    }
  }

  /** No signature here can be the start of a header: PAR1 alone, for one, could name a column. */
  private static final List<Kind> BINARY =
      List.of(
          compressed("bzip2", "BZh[1-9](1AY&SY|\\x17rE8P)"),
          compressed("xz", "\\xfd7zXZ\\x00"),
          compressed("zstd", "\\x28\\xb5\\x2f\\xfd|[\\x50-\\x5f]\\x2a\\x4d\\x18"),
          compressed("lz4", "\\x04\\x22\\x4d\\x18"),
          compressed("lzip", "LZIP\\x01"),
          compressed("compress", "\\x1f\\x9d"),
          new Kind("compressed with gzip twice; unpack it once", "\\x1f\\x8b"),
          new Kind("an Excel workbook (xlsx)" + SAVE, "PK\\x03\\x04.*xl/(work|_rels|theme|styles)"),
          new Kind("an OpenDocument spreadsheet" + SAVE, "PK\\x03\\x04.*opendocument\\.spread"),
          new Kind(
              "a spreadsheet (xlsx) or a zip archive" + SAVE + ", or unpack it",
              "PK(\\x03\\x04|\\x05\\x06|\\x07\\x08)"),
          new Kind("an Excel workbook (xls) or another Office file" + SAVE, "\\xd0\\xcf\\x11\\xe0"),
          new Kind("a tar archive" + UNPACK, ".{257}ustar(\\x00|  \\x00)"),
          new Kind("a 7z archive" + UNPACK, "7z\\xbc\\xaf\\x27\\x1c"),
          new Kind("a RAR archive" + UNPACK, "Rar!\\x1a\\x07"),
          new Kind(
              "an SQLite database; pipe a table in, as in: sqlite3 -json FILE 'select * from T'"
                  + " | tridex import DIR TABLE -",
              "SQLite format 3\\x00"),
          new Kind("an Access database" + CONVERT, "\\x00\\x01\\x00\\x00Standard (Jet|ACE)"),
          new Kind("a DuckDB database" + CONVERT, ".{8}DUCK.\\x00"),
          new Kind("a Parquet file" + CONVERT, "PAR1([\\x00-\\x08\\x0e-\\x1f]|.*\\x00)"),
          new Kind("an Arrow file" + CONVERT, "ARROW1\\x00"),
          new Kind("an Avro file" + CONVERT, "Obj\\x01"),
          new Kind("an ORC file" + CONVERT, "ORC.*\\x00"),
          new Kind("a PDF document" + NO_ROWS, "%PDF-\\d"),
          new Kind("an RTF document" + NO_ROWS, "\\{\\\\rtf\\d"),
          new Kind("a PNG image" + NO_ROWS, "\\x89PNG\\r\\n"),
          new Kind("a JPEG image" + NO_ROWS, "\\xff\\xd8\\xff"),
          new Kind("a GIF image" + NO_ROWS, "GIF8[79]a.*\\x00"));

  /** A tag alone is not enough, as some programs write headers like {@code <DATE>,<TIME>}. */
  private static final List<Kind> TEXTUAL =
      List.of(
          new Kind(
              "HTML",
              "(?i)(<(\\?xml|!--)[^>]*+>\\s*+)?<(!doctype html|(html|head|body|meta|table)\\b"
                  + "[^>]*+>\\s*+<(?=.*</))",
              "html",
              "htm"),
          new Kind(
              "XML",
              "<(\\?xml|!--|!DOCTYPE)|<[\\w:.-]++(\\s[^<>]*+)?/?>(\\z|\\s*+<(?=.*(</|/>)))",
              "xml"),
          new Kind("YAML", "%YAML|---\\h*+\\R(- |[\\w-]++:\\s)", "yaml", "yml"),
          new Kind("TOML", "\\[\\[?[\\w.-]++]]?\\R[\\w-]++ = ", "toml"),
          new Kind(
              "SQL",
              "(--\\s++)++(MySQL|MariaDB|PostgreSQL database) dump|PRAGMA \\w++=|BEGIN TRANSACTION;"
                  + "|(CREATE TABLE|INSERT INTO) [^,;\\v]+(\\(|VALUES)",
              "sql"));

  private OtherFormats() {}

  private static Kind compressed(String program, String start) {
    return new Kind(
        "compressed; pipe it in, as in: %s -dc FILE | tridex import DIR TABLE -".formatted(program),
        start);
  }

  /** Fails if a file's first bytes, given as one character each, are those of a known format. */
  static void refuseBinary(String name, String head) {
    for (Kind kind : BINARY) {
      if (kind.start.matcher(head).lookingAt()) {
        throw new Failure(name + " is " + kind.description);
      }
    }
  }

  /** Fails if a text that is no JSON is in another language than CSV. */
  static void refuseText(String name, String extension, String start) {
    for (Kind kind : TEXTUAL) {
      if (kind.extensions.contains(extension) || kind.start.matcher(start).lookingAt()) {
        throw new Failure(
            name + " is " + kind.description + CONVERT + ", or add --format csv if it is CSV");
      }
    }
  }
}
