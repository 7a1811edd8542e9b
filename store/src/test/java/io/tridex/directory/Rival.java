package io.tridex.directory;

import io.tridex.Options;
import io.tridex.Store;
import io.tridex.error.StoreLockedException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A second process that wants a directory. It takes lines of a verb and a path, and answers each.
 * "lock" and "share" take only the plain lock, as release 1.0.0 does.
 */
final class Rival {
  static final String IN = "in";
  static final String REFUSED = "refused";

  private Rival() {}

  public static void main(String[] arguments) throws Exception {
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    AutoCloseable held = null;
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      if (held != null) {
        held.close();
      }
      String[] words = line.split(" ", 2);
      held = words.length == 1 ? null : take(words[0], Path.of(words[1]));
      System.out.println(held == null ? REFUSED : IN);
    }
  }

  private static AutoCloseable take(String verb, Path directory) throws IOException {
    try {
      return switch (verb) {
        case "write" -> Store.open(directory);
        case "read" -> Store.open(directory, Options.defaults().readOnly());
        default -> lockPlainly(directory, verb.equals("share"));
      };
    } catch (StoreLockedException e) {
      return null;
    }
  }

  private static FileChannel lockPlainly(Path directory, boolean shared) throws IOException {
    FileChannel channel =
        FileChannel.open(
            directory.resolve("lock.tdx"), StandardOpenOption.READ, StandardOpenOption.WRITE);
    if (channel.tryLock(0, Long.MAX_VALUE, shared) == null) {
      channel.close();
      return null;
    }
    return channel;
  }
}
