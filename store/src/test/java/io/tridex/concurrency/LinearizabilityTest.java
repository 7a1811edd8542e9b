package io.tridex.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import io.tridex.testing.tools.Profile;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.StressOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Has Lincheck compare {@link ConcurrentTable} with {@link SequentialTable}. Its agent rewrites
 * loaded classes, so it gets a JVM of its own. It draws scenarios and schedules from fixed seeds.
 */
class LinearizabilityTest {
  /** They share nothing between threads, or use views of arrays, which Lincheck cannot follow. */
  private static final Predicate<String> UNSHARED =
      Pattern.compile("(com\\.dynatrace|com\\.github\\.benmanes|org\\.mapdb|java\\.nio)\\..*")
          .asMatchPredicate()
          .or(
              classes(
                  "key.KeyEncoding",
                  "key.KeyReader",
                  "key.KeyWriter",
                  "key.ScalarKey",
                  "codec.PlainCodec",
                  "schema.KeySource",
                  "schema.Indexer",
                  "record.Row",
                  "record.IndexKeys",
                  "record.IndexKeyReader",
                  "record.IndexKeyDiff",
                  "record.EntryFields",
                  "record.Lent",
                  "log.ByteReader",
                  "log.ByteWriter",
                  "log.Checksum",
                  "host.StackRoom"));

  /**
   * A call of these is one step. That is enough to show a reader among half-applied changes. Within
   * a step Lincheck heeds no monitor, so a class whose monitor a step takes must be listed too.
   */
  private static final Predicate<String> STEPS =
      classes(
          "index.PositionMap",
          "index.HashTable",
          "index.CountedTree",
          "index.Epochs",
          "index.Epochs$Pin",
          "index.Epochs$Held",
          "log.LogWriter",
          "log.Segment",
          "log.Segments",
          "write.TableWriter",
          "query.Selection",
          "query.Window");

  @TempDir Path scratch;

  @Test
  void operationsAreLinearizableUnderStress() throws Exception {
    passes("stress");
  }

  @Test
  void operationsAreLinearizableInChosenSchedules() throws Exception {
    passes("model");
  }

  /** Names internal classes exactly, so that one that is moved or added cannot go unnoticed. */
  private static Predicate<String> classes(String... names) {
    List<String> full = Stream.of(names).map(name -> "io.tridex.internal." + name).toList();
    for (String name : full) {
      assertThat(ClassLoader.getSystemResource(name.replace('.', '/') + ".class"))
          .as(name)
          .isNotNull();
    }
    return full::contains;
  }

  private void passes(String mode) throws Exception {
    Path log = scratch.resolve("log");
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=" + (Profile.LONG ? 4 : 1),
                "-Dtridex.long=" + Profile.LONG,
                "-Dlincheck.logLevel=ERROR",
                // It walks the store's objects, and some are lambdas of the JDK.
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "--add-opens=java.base/java.util.function=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                Checker.class.getName(),
                mode)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      int status = child.waitFor();
      assertThat(status).as("%s", Files.readString(log, StandardCharsets.ISO_8859_1)).isZero();
    } finally {
      child.destroyForcibly();
    }
  }

  static final class Checker {
    private Checker() {}

    public static void main(String[] arguments) {
      (arguments[0].equals("stress") ? stress() : model())
          .sequentialSpecification(SequentialTable.class)
          .minimizeFailedScenario(Profile.LONG)
          .check(ConcurrentTable.class);
    }

    private static StressOptions stress() {
      return new StressOptions()
          .threads(Profile.LONG ? 3 : 2)
          .actorsBefore(2)
          .actorsPerThread(Profile.LONG ? 3 : 5)
          .actorsAfter(2)
          .iterations(Profile.LONG ? 300 : 40)
          .invocationsPerIteration(Profile.LONG ? 200 : 15);
    }

    /**
     * A schedule is slow to run, so the short run has only the pairs that are most likely to clash.
     */
    private static ModelCheckingOptions model() {
      return new ModelCheckingOptions()
          .addGuarantee(forClasses(UNSHARED::test).allMethods().ignore())
          .addGuarantee(forClasses(STEPS::test).allMethods().treatAsAtomic())
          .addCustomScenario(race(call("move", 1, false), call("rankOf", 1)))
          .addCustomScenario(race(call("update", 3), call("snapshot")))
          .addCustomScenario(race(call("transfer", 3, 4), call("size")))
          .addCustomScenario(race(call("put", 4, 6), call("put", 2, 6)))
          .addCustomScenario(race(call("moveBefore", 3, 1), call("pollOdd")))
          .threads(2)
          .actorsBefore(1)
          .actorsPerThread(2)
          .actorsAfter(1)
          .iterations(Profile.LONG ? 20 : 0)
          .invocationsPerIteration(Profile.LONG ? 100 : 60);
    }

    private static ExecutionScenario race(Actor one, Actor other) {
      return new ExecutionScenario(
          List.of(), List.of(List.of(one), List.of(other)), List.of(), null);
    }

    private static Actor call(String name, Object... arguments) {
      Method method =
          Arrays.stream(ConcurrentTable.class.getMethods())
              .filter(other -> other.getName().equals(name))
              .findFirst()
              .orElseThrow();
      return new Actor(method, List.of(arguments));
    }
  }
}
