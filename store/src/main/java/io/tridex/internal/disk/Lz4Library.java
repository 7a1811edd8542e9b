package io.tridex.internal.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The native library that lz4 unpacks into the temporary directory as soon as an application names
 * a MapDB serializer. lz4 deletes it only at an orderly exit.
 */
public final class Lz4Library {
  private static final Pattern UNPACKED = Pattern.compile("/(liblz4-java-\\d+\\.so)$");
  private static final AtomicBoolean LOOKED = new AtomicBoolean();

  private Lz4Library() {}

  /** On Linux, deletes the copy that this process has loaded, which stays usable. */
  public static void unlink() {
    Path mappings = Path.of("/proc/self/maps");
    if (LOOKED.getAndSet(true) || !Files.isReadable(mappings)) {
      return;
    }
    try {
      for (String line : Files.readAllLines(mappings, ISO_8859_1)) {
        Matcher name = UNPACKED.matcher(line);
        if (name.find()) {
          Files.deleteIfExists(Path.of(System.getProperty("java.io.tmpdir"), name.group(1)));
        }
      }
    } catch (IOException e) {
      // The file then stays, as it would without Tridex.
    }
  }
}
