package io.tridex.compatibility;

import static io.tridex.compatibility.FormatOneSample.WRITTEN;
import static io.tridex.compatibility.FormatOneSample.at;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Options;
import io.tridex.Store;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.FileDisk;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A store that a release wrote, and the text files beside it. It is only ever opened as a copy. */
record ReleasedStore(int format, String name) {
  Path path() {
    return Path.of("src/test/released/format-" + format, name);
  }

  List<String> lines(String file) throws IOException {
    return Files.readAllLines(path().resolveSibling(file));
  }

  void copyTo(Path directory, String pattern) throws IOException {
    copyTo(new FileDisk(directory), pattern);
  }

  void copyTo(Disk disk, String pattern) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(path(), pattern)) {
      for (Path file : files) {
        disk.replace(file.getFileName().toString(), Files.readAllBytes(file));
      }
    }
  }

  /** Opens a copy to read, then to write, and then as this code has left it. */
  void assertOpensWhole(Path directory, String pattern, String contents) throws IOException {
    copyTo(directory, pattern);
    for (Options options : List.of(at(WRITTEN).readOnly(), at(WRITTEN), at(WRITTEN))) {
      try (Store store = Store.open(directory, options)) {
        assertThat(FormatTwoSample.describe(store)).isEqualTo(lines(contents));
        assertThat(store.verify().problems()).isEmpty();
      }
    }
  }
}
