package io.tridex.internal.disk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Tells the kind of file system that a file is on, by its device number. The JDK's {@code
 * FileStore} goes by the mount point's path, and so can name a mount that another one hides.
 */
final class MountTable {
  private static final Path MOUNTS = Path.of("/proc/self/mountinfo");

  private MountTable() {}

  /** Only ext4 never shares blocks. After a reflink copy, XFS needs new room for an overwrite. */
  static boolean overwritesInPlace(Path file) throws IOException {
    try {
      return Files.exists(MOUNTS)
          && Files.getAttribute(file, "unix:dev") instanceof Long device
          && overwritesInPlace(Platform.readText(MOUNTS), device);
    } catch (SecurityException e) {
      return false;
    }
  }

  static boolean overwritesInPlace(String mounts, long device) {
    long major = (device >>> 8 & 0xFFF) | (device >>> 32 & 0xFFFFF000L);
    long minor = (device & 0xFF) | (device >>> 12 & 0xFFFFFF00L);
    String number = String.join(":", Long.toString(major), Long.toString(minor));
    for (String line : mounts.split("\n", -1)) {
      // Paths have their spaces escaped, and a lone dash ends the optional fields.
      List<String> fields = List.of(line.split(" ", -1));
      int dash = fields.indexOf("-");
      if (dash > 2 && dash + 1 < fields.size() && fields.get(2).equals(number)) {
        return fields.get(dash + 1).equals("ext4");
      }
    }
    return false;
  }
}
