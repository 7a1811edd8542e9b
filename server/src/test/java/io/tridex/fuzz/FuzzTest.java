package io.tridex.fuzz;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Jazzer targets of the server and the command line; see docs/fuzzing.md. */
class FuzzTest {
  @TempDir Path scratch;

  @Test
  void respGivesTheSameRequestsHoweverItIsCut() throws Exception {
    List<String> samples =
        List.of(
            "*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$0\r\n\r\n*1\r\n$4\r\nPING\r\n",
            "*0\r\n*-1\r\n\r\nGET k\n*1048576\r\n$67108864\r\nabc",
            "SET \"a\\x41\\n\\\"\" 'b\\'c' d\"e f\"\r\n",
            "*11\r\n$16385\r\n",
            "*1\r\n$-9223372036854775808\r\n");
    FuzzRun.passes(RespFuzzer.class, 10_000, scratch, samples);
  }

  @Test
  void csvAgreesWithAnIndependentReading() throws Exception {
    List<String> samples =
        List.of(
            "id,name\r\n1,\"a \"\"b\"\", c\"\r\n2,\"two\nlines\" \r\n3,\"\r\"\n4,d",
            "# A title\n\nid;price\n1;2,5\n;\n2;3\n",
            "sep=|\na| b| c\rd| \"e|f\"| g\r",
            "\357\273\277a\tb\n\303\251\t\360\237\230\200",
            "\377\376a\0,\0b\0\n\0c\0,\0d\0",
            "name,town\nJos\351,K\366ln\n");
    FuzzRun.passes(CsvFuzzer.class, 600, scratch, samples);
  }
}
