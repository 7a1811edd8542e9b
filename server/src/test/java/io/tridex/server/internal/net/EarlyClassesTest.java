package io.tridex.server.internal.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EarlyClassesTest {
  @Test
  void everyStaticInitializerRunsAtTheStart() throws IOException {
    Path root = Path.of("target/classes/io/tridex/server/internal");
    List<String> names = new ArrayList<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (Files.readString(file, ISO_8859_1).contains("<clinit>")) {
          String name = root.relativize(file).toString();
          names.add(name.replace(".class", "").replace(File.separatorChar, '.'));
        }
      }
    }
    assertThat(names.remove("net.EarlyClasses")).isTrue();
    assertThat(EarlyClasses.NAMES).containsAll(names);
  }
}
