package io.tridex.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.testing.tools.ReleasedJson;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReleasedJsonTest {
  @Test
  void whatTheFirstReleaseStoredReadsTheSameAndIsWrittenTheSame() throws IOException {
    List<String[]> rows = ReleasedJson.rows("java.tsv");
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
