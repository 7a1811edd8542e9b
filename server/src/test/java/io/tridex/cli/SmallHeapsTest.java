package io.tridex.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs the server, and a client, in JVMs of their own. */
@Timeout(180)
class SmallHeapsTest extends WithShell {
  private static final int ROWS = 20_000;

  private final List<Process> processes = new ArrayList<>();

  @AfterEach
  void stop() throws InterruptedException {
    for (Process process : processes) {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void aTableLargerThanTheClientsHeapGoesInByBatchesAndComesOutWhole() throws Exception {
    Process server = launch("-Xmx128m", "serve data --socket socket --no-tcp --durability async");
    assertThat(server.errorReader().readLine()).startsWith("Serving");
    Path socket = scratch.toRealPath().resolve("socket");
    shell.run("get DIR t 1").fails(1, "tridex get --socket " + socket + " t 1");

    Shell remote = shell.through("--socket", socket);
    Path file =
        Files.writeString(
            scratch.resolve("rows.csv"), "text\n" + ("x".repeat(2500) + "\n").repeat(ROWS));
    remote.run("import DIR t", file).fails(1, "nothing was stored", "--batch 1000 ");
    remote
        .pipe("\"" + "x".repeat(9 << 20) + "\"", "put DIR t k -")
        .fails(1, "the server takes less than");
    assertThat(remote.run("tables DIR").ok()).doesNotContain("table t");

    for (String command :
        List.of("import t rows.csv --batch 1000", "export t --no-key --output out.csv")) {
      Process client = launch("-Xmx24m", command + " --socket socket");
      assertThat(client.waitFor()).as(client.errorReader().lines().collect(joining())).isZero();
    }
    assertThat(Files.mismatch(file, scratch.resolve("out.csv"))).isEqualTo(-1);
  }

  private Process launch(String heap, String arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(heap, "--enable-native-access=ALL-UNNAMED"));
    // Java cuts another process's arguments short, so the long class path goes in the environment.
    command.add("io.tridex.cli.Main");
    command.addAll(List.of(arguments.split(" ")));
    ProcessBuilder builder = new ProcessBuilder(command).directory(scratch.toFile());
    builder.environment().keySet().removeAll(Set.of("TRIDEX_PASSWORD", "JAVA_TOOL_OPTIONS"));
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    Process process = builder.start();
    processes.add(process);
    return process;
  }
}
