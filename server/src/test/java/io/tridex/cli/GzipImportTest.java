package io.tridex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GzipImportTest extends WithImports {
  private static final int HEADER_BYTES = 10;

  private static byte[] gzip(String text) throws IOException {
    return gzip(text.getBytes(UTF_8), Deflater.DEFAULT_COMPRESSION);
  }

  private static byte[] gzip(byte[] content, int level) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out =
        new GZIPOutputStream(packed) {
          {
            def.setLevel(level);
          }
        }) {
      out.write(content);
    }
    return packed.toByteArray();
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rows.csv.gz | a,b~1,2 | {a:1,b:2}
          misnamed.csv | a,b~1,2 | {a:1,b:2}
          ROWS.JSONL.GZ | [1,2] | [1,2]
          rows.json.gz | [[1,2]] | [1,2]
          rows.gz | {"a":1} | {a:1}
          """)
  void gzipIsFoundByContentAndItsFormatByTheNameUnderIt(String name, String text, String value)
      throws IOException {
    shell
        .run("import DIR t", Files.write(scratch.resolve(name), gzip(text.replace('~', '\n'))))
        .ok();
    assertThat(values()).containsExactly(value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "windows-1252"})
  void itsContentMayBeInAnyEncoding(String charset) throws IOException {
    load(gzip("name\nZoë\n".getBytes(Charset.forName(charset)), 1)).ok();
    assertThat(values()).containsExactly("{name:\"Zoë\"}");
  }

  @Test
  void everyMemberIsReadFromAPipeThatTrickles() throws IOException {
    byte[] file = join(gzip("a,b\n1,"), gzip(""), withAllFields(gzip("2\n3,4\n")), new byte[600]);
    InputStream trickle =
        new ByteArrayInputStream(file) {
          @Override
          public synchronized int read(byte[] bytes, int offset, int length) {
            return super.read(bytes, offset, Math.min(1, length));
          }

          @Override
          public synchronized int available() {
            return 0;
          }
        };
    shell.pipe(trickle, "import DIR t -").ok();
    assertThat(values()).containsExactly("{a:1,b:2}", "{a:3,b:4}");
  }

  /** Gives a member's header an extra field, a name, a comment and a checksum. */
  private static byte[] withAllFields(byte[] member) {
    byte[] header = join(Arrays.copyOf(member, HEADER_BYTES), "\2\0x\0n.csv\0hi\0".getBytes(UTF_8));
    header[3] = 2 | 4 | 8 | 16;
    CRC32 checksum = new CRC32();
    checksum.update(header);
    byte[] low = {(byte) checksum.getValue(), (byte) (checksum.getValue() >> 8)};
    return join(header, low, Arrays.copyOfRange(member, HEADER_BYTES, member.length));
  }

  @Test
  void aFileThatIsCutAnywhereStoresNothing() throws IOException {
    byte[] first = gzip("a,b\n1,2\n");
    byte[] file = join(first, gzip("3,4\n"));
    for (int length = 2; length < file.length; length++) {
      if (length != first.length) {
        load(Arrays.copyOf(file, length)).fails(1, "is truncated", "gzip");
      }
    }
    assertThat(shell.directory()).doesNotExist();
  }

  @Test
  void damageAnywhereStoresNothing() throws IOException {
    byte[] first = gzip("a,b\n1,2\n");
    byte[] file = join(first, withAllFields(gzip("3,4\n")));
    // Nothing guards the time and the system in a header without a checksum.
    for (int at = HEADER_BYTES; at < file.length; at++) {
      byte[] damaged = file.clone();
      damaged[at] ^= 1;
      load(damaged).fails(1, "its gzip data");
    }
    load(join(file, "5,6\n".getBytes(UTF_8))).fails(1, "is damaged", "followed by something else");
    assertThat(shell.directory()).doesNotExist();
  }

  @Test
  void garbledContentIsBlamedOnTheDamage() throws IOException {
    String rows =
        new Random(1).ints(50_000).mapToObj(n -> n + ",x\n").collect(Collectors.joining());
    byte[] file = gzip(("a,b\n" + rows).getBytes(UTF_8), Deflater.NO_COMPRESSION);
    file[100] = (byte) 0xff;
    load(file).fails(1, "is damaged", "checksum");
  }

  @Test
  void aSmallFileWithAHugeRowIsRefusedAtTheLimit() throws IOException {
    byte[][] members = new byte[5000][];
    Arrays.fill(members, gzip("x".repeat(1 << 20)));
    load(join(members)).fails(1, "16,000,000 characters");
  }

  @Test
  void whatIsUnderTheGzipIsNamed() throws IOException {
    load(gzip("<?xml version=\"1.0\"?>\n<a/>")).fails(1, "is XML");
    load(gzip(gzip("a\n1\n"), 1)).fails(1, "gzip twice");
    load(gzip("")).fails(1, "is empty");
  }
}
