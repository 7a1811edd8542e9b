package io.tridex.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.server.model.Client;
import io.tridex.server.model.Rehearsal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AfterProperty;

/** Whatever clients and the application do, the table commands answer as the library's model. */
@AddLifecycleHook(LongProfile.class)
class TableModelProperties {
  private static final List<String> EVENTS =
      List.of(
          "AND",
          "EXCEPT",
          "IN",
          "PREFIX",
          "REV",
          "SKIP",
          "KEYSONLY",
          "AFTER",
          "BLOCK",
          "ERR",
          "UNIQUE",
          "EXISTS",
          "EXECABORT",
          "MULTI ATOMIC undone",
          "MULTI with an error",
          "a watch held",
          "a watch broke",
          "a wait ended",
          "reopening");

  private final Map<String, Integer> seen = new TreeMap<>();
  private boolean failed;

  @Property(tries = 10, seed = "15", edgeCases = EdgeCasesMode.NONE)
  void theServerAnswersAsTheModel(@ForAll("seeds") long start, @ForAll("programs") List<Long> steps)
      throws IOException {
    Path directory = Files.createTempDirectory("tridex-model");
    try (Rehearsal rehearsal = new Rehearsal(directory, seen)) {
      try {
        rehearsal.prepare(start);
        steps.forEach(rehearsal::step);
        rehearsal.audit();
      } catch (AssertionError | RuntimeException e) {
        failed = true;
        throw new AssertionError(e + "\nafter\n" + rehearsal, e);
      }
    } finally {
      try (Stream<Path> files = Files.walk(directory)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  @Provide
  Arbitrary<List<Long>> programs() {
    return seeds().list().ofMaxSize(2000).withSizeDistribution(RandomDistribution.uniform());
  }

  /** A table command that is added to the server fails this until the model has it too. */
  @AfterProperty
  void everyCommandAndEventWasMetOften() throws IOException {
    if (failed) {
      return;
    }
    List<String> wanted = new ArrayList<>(EVENTS);
    try (Served served = new Served();
        Client client = new Client(served.server.port(), 0)) {
      for (Object name : (List<?>) client.ask("COMMAND", "LIST")) {
        if (name.toString().startsWith("td.") && !name.equals("td.help")) {
          wanted.add(name.toString().toUpperCase(Locale.ROOT));
        }
      }
    }
    assertThat(wanted)
        .contains("TD.POP")
        .as("of %s", seen)
        .allSatisfy(event -> assertThat(seen.getOrDefault(event, 0)).as(event).isGreaterThan(5));
  }
}
