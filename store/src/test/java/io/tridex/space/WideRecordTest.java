package io.tridex.space;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.testing.tools.ManualClock;
import java.io.BufferedReader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Each key of a record can dirty a page. Here the pages that one commit dirties are larger than the
 * child's heap, so it can be applied, and replayed, only if they are written out on the way.
 */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WideRecordTest {
  /** Seven keys of 2,000 bytes make a leaf, so the index takes about 48 MB on the heap. */
  private static final int LEAVES = 3200;

  private static final int LONG_KEYS = 7 * LEAVES;

  /** A value gives the first key, the number of keys, the step between them and their length. */
  private static final SortedIndex<String, byte[]> KEYS =
      Index.sortedEach(
          "keys",
          KeyType.BYTES,
          value -> {
            int[] parts = Arrays.stream(value.split(" ")).mapToInt(Integer::parseInt).toArray();
            return IntStream.range(0, parts[1])
                .mapToObj(
                    i -> ByteBuffer.allocate(parts[3]).putInt(parts[0] + i * parts[2]).array())
                .toList();
          });

  private static Table<Integer, String> table(Store store) {
    return store.table("t", KeyType.INT, Codec.STRING, KEYS);
  }

  /** The child. It prints the size of the index after opening and after each step, and dies. */
  static final class Small {
    public static void main(String[] arguments) {
      ManualClock clock = new ManualClock();
      Store store = Store.open(Path.of(arguments[0]), Options.defaults().clock(clock));
      Table<Integer, String> table = table(store);
      String wide = "3 " + LEAVES + " 7 4";
      List<Runnable> steps =
          switch (arguments[1]) {
            case "put" -> List.of(() -> table.put(-1, wide));
            case "others" ->
                List.of(
                    () -> table.remove(-1),
                    () ->
                        store.transaction(
                            () ->
                                IntStream.range(0, 40)
                                    .forEach(
                                        i ->
                                            table.put(
                                                -2 - i,
                                                (3 + 7 * i) + " " + LEAVES / 40 + " 280 4"))),
                    () -> table.put(-1, wide, Duration.ofSeconds(1)),
                    () -> {
                      clock.advance(Duration.ofSeconds(1));
                      table.remove(-1);
                    });
            default -> List.of();
          };
      StringBuilder sizes = new StringBuilder().append(table.by(KEYS).count() - LONG_KEYS);
      for (Runnable step : steps) {
        step.run();
        sizes.append(' ').append(table.by(KEYS).count() - LONG_KEYS);
      }
      System.out.println(sizes);
      Runtime.getRuntime().halt(0);
    }
  }

  private static String run(Path directory, String steps) throws Exception {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                Small.class.getName(),
                directory.toString(),
                steps)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader output = child.inputReader(StandardCharsets.UTF_8)) {
      String line = output.readLine();
      child.waitFor();
      return line;
    } finally {
      child.destroyForcibly();
    }
  }

  @Test
  void aWideRecordCommitsAndIsReplayedInASmallHeap(@TempDir Path directory) throws Exception {
    Options large = Options.defaults().durability(Durability.ASYNC);
    try (Store store = Store.open(directory, large)) {
      IntStream.range(0, LONG_KEYS / 70).forEach(i -> table(store).put(i, 70 * i + " 70 1 2000"));
    }
    assertThat(run(directory, "put")).isEqualTo("0 " + LEAVES);
    assertThat(run(directory, "others"))
        .isEqualTo("%d 0 %1$d %d %1$d".formatted(LEAVES, 2 * LEAVES));
    assertThat(run(directory, "none")).isEqualTo("" + LEAVES);
    try (Store store = Store.open(directory, large)) {
      assertThat(store.verify().problems()).isEmpty();
    }
  }
}
