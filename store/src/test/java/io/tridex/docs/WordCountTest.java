package io.tridex.docs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.testing.tools.CompiledSources;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WordCountTest {
  private static final String TEXT = "Then the caf\u00e9, the CAFE\u0301.\r\nThe end";
  private static Method run;

  @TempDir Path directory;

  @BeforeAll
  static void compile(@TempDir Path classes) throws Exception {
    run =
        CompiledSources.of(List.of(Path.of("../docs/examples/WordCount.java")), classes)
            .loadClass("WordCount")
            .getMethod("run", String[].class, PrintStream.class, PrintStream.class);
  }

  private String count(byte[] text, int exitCode) throws Exception {
    Path file = Files.write(directory.resolve("text"), text);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(bytes, true, UTF_8);
    String[] arguments = {file.toString(), directory.resolve("store").toString()};
    assertThat(run.invoke(null, arguments, out, out)).isEqualTo(exitCode);
    return bytes.toString(UTF_8).replaceAll("\\s+", " ").strip();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void printsThreeOrdersAndASecondRunAdds(String charset) throws Exception {
    assertThat(count(TEXT.getBytes(UTF_8), 0))
        .isEqualTo(
            "4 distinct words By first appearance 1 then 3 the 2 café 1 end"
                + " By count 3 the 2 café 1 then 1 end Starting with th 3 the 1 then");
    assertThat(count(("\uFEFF" + TEXT).getBytes(Charset.forName(charset)), 0))
        .contains("By count 6 the 4 café 2 then 2 end");
  }

  @Test
  void aFileThatIsRefusedAddsNothing() throws Exception {
    assertThat(count(("word ".repeat(5000) + TEXT).getBytes(ISO_8859_1), 1)).contains("iconv");
    assertThat(count("some words".getBytes(UTF_16LE), 1)).contains("byte-order mark");
    assertThat(count(("a " + "b".repeat(501)).getBytes(UTF_8), 1)).contains("500 letters");
    assertThat(count(new byte[0], 0)).startsWith("0 distinct words");
  }
}
