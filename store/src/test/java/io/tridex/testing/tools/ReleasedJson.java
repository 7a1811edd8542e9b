package io.tridex.testing.tools;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads the samples in {@code src/test/released/json}. */
public final class ReleasedJson {
  private ReleasedJson() {}

  /** Returns each sample's name, the JSON that release 1.0.0 wrote, and what it read from that. */
  public static List<String[]> rows(String file) throws IOException {
    return Files.readAllLines(Path.of("src/test/released/json", file)).stream()
        .map(line -> line.split("\t", -1))
        .toList();
  }
}
