package io.tridex.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class OtherFormatsTest extends WithImports {
  static Stream<Arguments> starts() {
    return Stream.of(
        arguments("is compressed; pipe it in, as in: bzip2 -dc", "BZh91AY&SY\300\324"),
        arguments("xz -dc", "\3757zXZ\0\0\4"),
        arguments("zstd -dc", "(\265/\375\4X"),
        arguments("lz4 -dc", "\4\"M\30d@"),
        arguments("zip archive", "PK\3\4\24\0rows.csv"),
        arguments("Excel workbook (xlsx)", "PK\3\4\24\0[Content_Types].xml\0xl/workbook.xml"),
        arguments("OpenDocument", "PK\3\4mimetypeapplication/vnd.oasis.opendocument.spreadsheet"),
        arguments("Excel workbook (xls)", "\320\317\21\340\241\261"),
        arguments("tar archive", "rows.csv" + "\0".repeat(249) + "ustar\0" + "00"),
        arguments("7z archive", "7z\274\257'\34"),
        arguments("SQLite", "SQLite format 3\0\20\0"),
        arguments("Parquet", "PAR1\25\4\25 "),
        arguments("Arrow", "ARROW1\0\0"),
        arguments("Avro", "Obj\1\4\26avro.schema"),
        arguments("PDF", "%PDF-1.7\n%\342\343\317\323\n"),
        arguments("RTF", "{\\rtf1\\ansi"),
        arguments("PNG", "\211PNG\r\n\32\n"),
        arguments("binary file", "\177ELF\2\1\1\0\0\0\377\376"),
        arguments("is XML", "<?xml version=\"1.0\"?>\n<rows>\n<row a=\"1\"/>\n</rows>\n"),
        arguments("is XML", "<?xml version=\"1.0\" encoding=\"latin2\"?>\n<a>\243\363d\274</a>"),
        arguments("is XML", "\n<rows id=\"1\">\n  <row>a,b</row>\n</rows>"),
        arguments("is HTML", "<!DOCTYPE html>\n<title>404</title>"),
        arguments("is HTML", "<table border=1><tr><td>1</td></tr></table>"),
        arguments("is YAML", "---\n- a: 1\n- a: 2\n"),
        arguments("is SQL", "CREATE TABLE t (a int);\nINSERT INTO t VALUES (1);\n"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("starts")
  void anotherFormatIsRefusedByItsName(String name, String start) {
    load(start.getBytes(ISO_8859_1)).fails(1, name);
    assertThat(shell.directory()).doesNotExist();
  }

  @Test
  void neitherANameNorAnEncodingHidesIt() throws IOException {
    byte[] page = "<html>\n<body>Not found</body>\n</html>".getBytes(UTF_16);
    shell.run("import DIR t", Files.write(scratch.resolve("a.json"), page)).fails(1, "is HTML");
    shell.run("import DIR t", Files.writeString(scratch.resolve("a.yml"), "a: 1")).fails(1, "YAML");
    load("SQLite format 3\0".getBytes(ISO_8859_1), "--encoding", "latin1").fails(1, "SQLite");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"<DATE>\t<OPEN>~1\t2", "<table>,html~1,<b>x</b>", "BZh1,ORC~1,2", "ORC,n~1,2"})
  void aHeaderThatStartsAlikeIsRead(String file) {
    load(file).ok();
    assertThat(values()).hasSize(1);
  }

  @Test
  void theFormatFlagHasTheLastWordOnText() {
    load("<a>~<b>x</b>", "--format", "csv").ok();
    assertThat(values()).containsExactly("{<a>:\"<b>x</b>\"}");
  }
}
