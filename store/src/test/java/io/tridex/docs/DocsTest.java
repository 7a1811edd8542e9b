package io.tridex.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.tridex.testing.tools.CompiledSources;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compiles and runs each {@code java} block of the README and the docs, but the server's page. A
 * block is the body of a method, with optional imports first. Its {@code Path.of} resolves in a
 * directory of its own, and assertions are on. A block marked {@code java fragment} is left alone.
 */
class DocsTest {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```java\\R(.*?)^```");
  private static final Pattern IMPORT = Pattern.compile("(?m)^import .*;$");

  // Each is one line, so that an error names the line of the page.
  static final String IMPORTS =
      "import io.tridex.*; import io.tridex.error.*; import java.nio.file.*; import java.time.*;"
          + " import java.util.*; import java.util.concurrent.*; import java.util.function.*;"
          + " import java.util.concurrent.atomic.*; import java.util.stream.*;";
  private static final String MEMBERS =
      " implements Callable<Object> { public Path root;"
          + " Path within(String first, String... more) { return root.resolve(Path.of(first, more)); }"
          + " public Object call() throws Exception {";

  @TempDir Path directory;

  @TestFactory
  Stream<DynamicTest> everyExampleRuns() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (Path page : pages()) {
      String text = Files.readString(page);
      for (Matcher block = BLOCK.matcher(text); block.find(); ) {
        int line = (int) text.substring(0, block.start(1)).lines().count();
        sources.add(write(stem(page).replaceAll("\\W", "_") + "_" + line, line, block.group(1)));
        if (stem(page).equals("recipes")) {
          assertThat(block.group(1)).contains("assert ");
        }
      }
    }
    assertThat(sources).hasSizeGreaterThanOrEqualTo(14);
    URLClassLoader loader = CompiledSources.of(sources, directory);
    return sources.stream()
        .map(DocsTest::stem)
        .map(name -> dynamicTest(name, () -> run(loader, name)));
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> top = Files.list(Path.of(".."));
        Stream<Path> docs = Files.list(Path.of("../docs"))) {
      return Stream.concat(top, docs)
          .filter(file -> file.toString().endsWith(".md") && !file.endsWith("server.md"))
          .sorted()
          .toList();
    }
  }

  private static String stem(Path file) {
    return file.getFileName().toString().replaceFirst("\\.\\w+$", "");
  }

  private Path write(String name, int line, String block) throws IOException {
    String imports =
        IMPORT
            .matcher(block)
            .results()
            .map(found -> found.group())
            .collect(Collectors.joining(" "));
    String body = IMPORT.matcher(block).replaceAll("").replace("Path.of(", "within(");
    return Files.writeString(
        directory.resolve(name + ".java"),
        IMPORTS
            + imports
            + " public class "
            + name
            + MEMBERS
            + "\n".repeat(line)
            + body
            + "return null; } }");
  }

  private void run(ClassLoader loader, String name) throws Exception {
    Class<?> type = loader.loadClass(name);
    assertThat(type.desiredAssertionStatus()).isTrue();
    Object example = type.getConstructor().newInstance();
    type.getField("root").set(example, Files.createDirectory(directory.resolve(name)));
    ((Callable<?>) example).call();
  }
}
