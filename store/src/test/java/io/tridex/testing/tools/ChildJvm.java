package io.tridex.testing.tools;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Another process that runs a class of the tests. Closing it kills it, as {@code kill -9} does. */
public final class ChildJvm implements AutoCloseable {
  private final Process process;
  private final BufferedReader output;

  public ChildJvm(Class<?> main, Object... arguments) throws IOException {
    this(List.of(), List.of(), main, arguments);
  }

  /** Puts a launcher's words before the command, and flags after the usual ones. */
  public ChildJvm(List<String> launcher, List<String> flags, Class<?> main, Object... arguments)
      throws IOException {
    List<String> command = new ArrayList<>(launcher);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx128m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-XX:-UsePerfData", "-cp", System.getProperty("java.class.path")));
    command.addAll(flags);
    command.add(main.getName());
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    output = process.inputReader(StandardCharsets.UTF_8);
  }

  /** Returns the next line that the child has printed, or null once it is dead and all are read. */
  public String readLine() throws IOException {
    return output.readLine();
  }

  /** Sends the child a line, and returns the next that it prints. */
  public String ask(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
    process.getOutputStream().flush();
    return readLine();
  }

  public long pid() {
    return process.pid();
  }

  /** Kills the child, leaving its output readable, and returns whether it was still running. */
  public boolean kill() {
    boolean running = process.toHandle().isAlive() && process.toHandle().destroyForcibly();
    process.onExit().join();
    return running;
  }

  /** For the child: returns when the parent has gone, so that no child outlives the tests. */
  public static void awaitParentsEnd() throws IOException {
    System.in.readAllBytes();
  }

  @Override
  public void close() {
    kill();
    process.destroy();
  }
}
