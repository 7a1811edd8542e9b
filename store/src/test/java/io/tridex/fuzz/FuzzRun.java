package io.tridex.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.code_intelligence.jazzer.Jazzer;
import io.tridex.testing.tools.Profile;
import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Runs a Jazzer target in a JVM of its own, which libFuzzer takes over and ends. */
final class FuzzRun {
  private FuzzRun() {}

  /**
   * Runs a number of seeded random inputs, or ten minutes of guided ones in the long profile, or
   * only the input that {@code -Dtridex.fuzz.input} names. The log and any failing input stay in
   * {@code target/fuzz}.
   */
  static void passes(Class<?> target, int inputs, Path scratch)
      throws IOException, InterruptedException {
    Path results = Files.createDirectories(Path.of("target", "fuzz").toAbsolutePath());
    Path log = results.resolve(target.getSimpleName() + ".log");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // The heap is small so that an allocation out of proportion is a finding.
    command.addAll(List.of("-Xmx256m", "-XX:+UseSerialGC", "-XX:-OmitStackTraceInFastThrow"));
    command.addAll(List.of("-XX:TieredStopAtLevel=" + (Profile.LONG ? 4 : 1), "-XX:-UsePerfData"));
    command.add("-Djava.io.tmpdir=" + scratch);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), FuzzRun.class.getName()));
    command.add("--target_class=" + target.getName());
    command.add("--instrumentation_includes=io.tridex.internal.**");
    command.add("--custom_hook_includes=io.tridex.internal.**");
    command.add("--reproducer_path=" + scratch);
    command.add("-artifact_prefix=" + results.resolve(target.getSimpleName() + "-"));
    command.addAll(List.of("-seed=1", "-max_len=256", "-timeout=60", "-reload=0"));
    String input = System.getProperty("tridex.fuzz.input");
    if (input != null) {
      command.add(input);
    } else if (Profile.LONG) {
      command.addAll(List.of("-max_total_time=600", corpus(100, scratch)));
    } else {
      // Instrumenting the engine takes longer than the whole of a short run.
      command.addAll(List.of("--hooks=false", "-runs=0", corpus(inputs, scratch)));
    }

    Process jazzer =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      int status = jazzer.waitFor();
      String output = Files.readString(log, StandardCharsets.ISO_8859_1);
      assumeFalse(
          status != 0 && !output.contains("INFO: Seed:") && output.contains("UnsatisfiedLinkError"),
          "Jazzer's native driver does not load on this platform; see " + log);
      String end = output.substring(Math.max(0, output.length() - 8000));
      assertThat(status).as("The exit status. %s ends:%n%s", log, end).isZero();
      assertThat(end).containsPattern(input != null ? "Executed " : "Done \\d+ runs");
    } finally {
      jazzer.destroyForcibly();
    }
  }

  /** An input is a series of choices, so any bytes are a good one. */
  private static String corpus(int inputs, Path scratch) throws IOException {
    Path corpus = Files.createDirectory(scratch.resolve("corpus"));
    Random random = new Random(1);
    byte[] input = new byte[96];
    for (int i = 0; i < inputs; i++) {
      random.nextBytes(input);
      Files.write(corpus.resolve("input-" + i), input);
    }
    return corpus.toString();
  }

  /** Starts Jazzer, which would otherwise take seconds to scan every jar for classes to hook. */
  public static void main(String[] arguments) throws Exception {
    URL jar = Jazzer.class.getProtectionDomain().getCodeSource().getLocation();
    System.setProperty("java.class.path", Path.of(jar.toURI()).toString());
    Jazzer.main(arguments);
  }
}
