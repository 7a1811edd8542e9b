package io.tridex.internal.disk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * The directory that a path led to when it was first used. Links are followed that once, so
 * repointing one later changes nothing.
 */
record RealDirectory(Path path, Object identity) {
  static final String GONE = "it was moved, deleted or replaced";

  static RealDirectory of(Path given) throws IOException {
    Path real = given.toRealPath();
    return new RealDirectory(real, Platform.identity(real));
  }

  /** Returns the path, unless that leads somewhere else by now. */
  Path checkedPath(String shown) throws IOException {
    try {
      if (Platform.identity(path).equals(identity)) {
        return path;
      }
    } catch (NoSuchFileException e) {
      // It is as lost as one that was replaced.
    }
    throw Ownership.lost(shown, GONE);
  }

  boolean isGone() {
    return Files.notExists(path);
  }
}
