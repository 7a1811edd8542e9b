package io.tridex.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.testing.tools.Logged;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Replay;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Errors and interrupts at random points of the store's code, on all its threads. */
class ChaosTest {
  private static final int RUNS = Integer.getInteger("tridex.chaos", Profile.LONG ? 200 : 4);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nothingHangsIsLostOrGoesOutOfStep(boolean onFiles, @TempDir Path scratch) throws Exception {
    assertThat(endure(ChaosRun.class, onFiles, scratch))
        .containsKeys("commits", "thrown and absent", "overflows");
  }

  @Test
  void queriesMovesAndWaitsStayRight(@TempDir Path scratch) throws Exception {
    assertThat(endure(ViewChaosRun.class, false, scratch)).containsKeys("commits", "thrown");
  }

  @SuppressWarnings("unchecked") // The class comes from another loader.
  private static Map<String, Long> endure(Class<?> workload, boolean onFiles, Path scratch)
      throws Exception {
    var run =
        (BiFunction<Long, Path, Map<String, Long>>)
            new ChaosLoader().loadClass(workload.getName()).getConstructor().newInstance();
    List<Throwable> deaths = new CopyOnWriteArrayList<>();
    Thread.UncaughtExceptionHandler handler = Thread.getDefaultUncaughtExceptionHandler();
    Thread.setDefaultUncaughtExceptionHandler((thread, error) -> deaths.add(error));
    Map<String, Long> tally = Map.of();
    try (Logged unused = new Logged()) {
      for (long next = 1; next <= RUNS; next++) {
        // A replay gives every run the same seed, since the scheduler has a say in the blows.
        long seed = Replay.seedOr(next);
        Path root = Files.createDirectory(scratch.resolve("run" + next));
        tally =
            Assertions.assertTimeoutPreemptively(
                Duration.ofMinutes(3),
                () ->
                    Assertions.assertDoesNotThrow(
                        () -> run.apply(seed, onFiles ? root.resolve("store" + seed) : null),
                        "seed " + seed),
                "seed " + seed + " hangs");
        assertThat(deaths).as("errors that ended a thread, with seed %d", seed).isEmpty();
      }
    } finally {
      Thread.setDefaultUncaughtExceptionHandler(handler);
    }
    System.out.println("Chaos: " + tally);
    assertThat(tally.get("errors")).isGreaterThan(50L * RUNS);
    assertThat(tally.get("interrupts")).isGreaterThan(50L * RUNS);
    return tally;
  }
}
