package io.tridex.testing.tools;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.FileDisk;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Comes between a store and its disk, and looks at real directories. */
public final class Disks {
  public interface Call {
    Object proceed() throws Throwable;
  }

  public interface Interceptor {
    Object on(String method, Object[] arguments, Call call) throws Throwable;
  }

  private Disks() {}

  public static Disk intercept(Disk disk, Interceptor interceptor) {
    return (Disk)
        Proxy.newProxyInstance(
            Disk.class.getClassLoader(),
            new Class<?>[] {Disk.class},
            (proxy, method, arguments) ->
                interceptor.on(
                    method.getName(),
                    arguments,
                    () -> {
                      try {
                        return method.invoke(disk, arguments);
                      } catch (InvocationTargetException e) {
                        throw e.getCause();
                      }
                    }));
  }

  /** Returns a directory that is used with no lock, no owner record and no checks. */
  public static Disk unlocked(Path directory) {
    Runnable nothing = () -> {};
    return intercept(
        new FileDisk(directory),
        (method, arguments, call) -> method.equals("lock") ? nothing : call.proceed());
  }

  /** Returns the name, length and a hash of each file. */
  public static List<String> contents(Path directory) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String name : new FileDisk(directory).list()) {
      byte[] bytes = Files.readAllBytes(directory.resolve(name));
      lines.add(name + " " + bytes.length + " " + Arrays.hashCode(bytes));
    }
    return lines;
  }

  /** Returns this process's descriptors and mappings of files under a directory. Linux only. */
  public static List<String> heldUnder(Path directory) throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(Path.of("/proc/self/maps")));
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
      for (Path descriptor : descriptors.toList()) {
        try {
          lines.add(Files.readSymbolicLink(descriptor).toString());
        } catch (NoSuchFileException e) {
          // Closed since it was listed.
        }
      }
    }
    return lines.stream().filter(line -> line.contains(directory.toString())).toList();
  }

  /**
   * Returns all that this process has open or mapped. Only Linux tells. Elsewhere the simulated
   * disk's count of handles has to do.
   */
  public static List<String> descriptorsAndMappings() throws IOException {
    Path process = Path.of("/proc/self");
    if (!Files.exists(process.resolve("maps"))) {
      return List.of();
    }
    List<String> lines = new ArrayList<>(Files.readAllLines(process.resolve("maps")));
    try (Stream<Path> descriptors = Files.list(process.resolve("fd"))) {
      for (Path descriptor : descriptors.toList()) {
        try {
          lines.add(Files.readSymbolicLink(descriptor).toString());
        } catch (NoSuchFileException e) {
          // Closed since it was listed.
        }
      }
    }
    return lines;
  }
}
