package io.tridex.bench.run;

import io.tridex.bench.stores.StoreKind;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Starts other JVMs like this one. */
public final class Jvm {
  /** The exit status of a JVM whose limited heap ran out. */
  public static final int OUT_OF_HEAP = 3;

  private Jvm() {}

  /**
   * Returns the setting's heap limit, if it has one, and what the store needs in order to start.
   */
  public static List<String> flags(Setting setting, StoreKind store) {
    List<String> flags = new ArrayList<>(store.requiredFlags());
    if (setting.heap() != null) {
      flags.addAll(List.of("-Xmx" + setting.heap(), "-XX:+ExitOnOutOfMemoryError"));
    }
    return flags;
  }

  /** Returns the flags of the steady trials, where no store is to warn of its native calls. */
  static List<String> steadyFlags(Setting setting, StoreKind store) {
    List<String> flags = flags(setting, store);
    flags.add("--enable-native-access=ALL-UNNAMED");
    return flags;
  }

  /** Returns the command that runs a class of this program, with its errors shown as ours. */
  public static ProcessBuilder command(
      List<String> flags, StoreKind store, Class<?> main, Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(flags);
    command.addAll(List.of("-cp", classPath(store), main.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    ProcessBuilder process = new ProcessBuilder(command);
    // These would add flags that no report names.
    List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
        .forEach(process.environment()::remove);
    return process.redirectError(ProcessBuilder.Redirect.INHERIT);
  }

  /** Chronicle Map brings SLF4J. SQLite's driver would find it, and take longer to start. */
  private static String classPath(StoreKind store) {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(
            entry ->
                store == StoreKind.CHRONICLE_MAP || !new File(entry).getName().startsWith("slf4j-"))
        .collect(Collectors.joining(File.pathSeparator));
  }
}
