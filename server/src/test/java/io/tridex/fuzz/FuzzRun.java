package io.tridex.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.code_intelligence.jazzer.Jazzer;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a Jazzer target in a JVM of its own, which libFuzzer takes over and ends. */
final class FuzzRun {
  private static final boolean LONG = Boolean.getBoolean("tridex.long");

  private FuzzRun() {}

  /**
   * Runs a number of guided inputs from a fixed seed, or ten minutes of them in the long profile,
   * or only the input that {@code -Dtridex.fuzz.input} names. The log and any failing input stay in
   * {@code target/fuzz}.
   *
   * @param samples the inputs to start from, with a char for each byte
   */
  static void passes(Class<?> target, int inputs, Path scratch, List<String> samples)
      throws IOException, InterruptedException {
    Path results = Files.createDirectories(Path.of("target", "fuzz").toAbsolutePath());
    Path log = results.resolve(target.getSimpleName() + ".log");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // The heap is small so that an allocation out of proportion is a finding.
    command.addAll(List.of("-Xmx256m", "-XX:+UseSerialGC", "-XX:-OmitStackTraceInFastThrow"));
    command.addAll(List.of("-XX:TieredStopAtLevel=" + (LONG ? 4 : 1), "-XX:-UsePerfData"));
    command.add("-Djava.io.tmpdir=" + scratch);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), FuzzRun.class.getName()));
    command.add("--target_class=" + target.getName());
    command.add(
        "--instrumentation_includes=io.tridex.**"
            + File.pathSeparator
            + "org.apache.commons.csv.**");
    command.add("--custom_hook_includes=io.tridex.**");
    command.add("--reproducer_path=" + scratch);
    command.add("-artifact_prefix=" + results.resolve(target.getSimpleName() + "-"));
    command.addAll(List.of("-seed=1", "-max_len=512", "-timeout=60", "-reload=0"));
    String input = System.getProperty("tridex.fuzz.input");
    Path corpus = Files.createDirectory(scratch.resolve("corpus"));
    for (int i = 0; i < samples.size(); i++) {
      Files.writeString(corpus.resolve("sample-" + i), samples.get(i), StandardCharsets.ISO_8859_1);
    }
    String length = LONG ? "-max_total_time=600" : "-runs=" + inputs;
    command.addAll(input != null ? List.of(input) : List.of(length, corpus.toString()));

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

  /** Starts Jazzer, which would otherwise take seconds to scan every jar for classes to hook. */
  public static void main(String[] arguments) throws Exception {
    URL jar = Jazzer.class.getProtectionDomain().getCodeSource().getLocation();
    System.setProperty("java.class.path", Path.of(jar.toURI()).toString());
    Jazzer.main(arguments);
  }
}
