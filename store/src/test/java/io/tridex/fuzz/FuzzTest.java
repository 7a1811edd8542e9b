package io.tridex.fuzz;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the store's Jazzer targets; see docs/fuzzing.md. */
class FuzzTest {
  @TempDir Path scratch;

  @Test
  void logIsReadAsTheFormatSaysOrRefused() throws Exception {
    FuzzRun.passes(LogFuzzer.class, 600, scratch);
  }

  @Test
  void manifestDamageCostsNoRecord() throws Exception {
    FuzzRun.passes(ManifestFuzzer.class, 600, scratch);
  }

  @Test
  void pageDamageCostsNoRecord() throws Exception {
    FuzzRun.passes(PageFuzzer.class, 500, scratch);
  }

  @Test
  void cursorResumesWithinItsViewOrIsRefused() throws Exception {
    FuzzRun.passes(CursorFuzzer.class, 5000, scratch);
  }
}
