package io.tridex.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReleasedJsonTest {
  /** Returns each sample's name, the JSON that release 1.0.0 wrote, and what it read from that. */
  static List<String[]> rows(String file) throws IOException {
    return Files.readAllLines(Path.of("src/test/released/json", file)).stream()
        .map(line -> line.split("\t", -1))
        .toList();
  }

  @Test
  void whatTheFirstReleaseStoredReadsTheSameAndIsWrittenTheSame() throws IOException {
    List<String[]> rows = rows("java.tsv");
    assertThat(rows).hasSameSizeAs(ReleasedShapes.samples().keySet());
    for (String[] row : rows) {
      ReleasedShapes.Sample<?> sample = ReleasedShapes.samples().get(row[0]);
      assertThat(sample.read(row[1])).as(row[0]).isEqualTo(row[2]);
      if (!row[0].startsWith("lossy")) {
        assertThat(sample.write()).as(row[0]).isEqualTo(row[1]);
      }
    }
  }
}
