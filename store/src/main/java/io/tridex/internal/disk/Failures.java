package io.tridex.internal.disk;

import io.tridex.error.StorageException;
import io.tridex.internal.host.Shortage;
import java.io.FileNotFoundException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;

/** Words the file system's errors with the path that the user gave, not the one that was used. */
final class Failures {
  private Failures() {}

  static StorageException of(String verb, String path, Exception cause) {
    return new StorageException(message(verb, path, cause), cause);
  }

  /** For a call that changed no data and may be repeated. */
  static StorageException shortage(String verb, String path, Exception cause) {
    return new StorageException(message(verb, path, cause), new Shortage(cause));
  }

  private static String message(String verb, String path, Exception cause) {
    return String.join("", "Cannot ", verb, " ", path, ": ", reason(cause));
  }

  private static String reason(Exception cause) {
    String message = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    } else if (cause instanceof NoSuchFileException) {
      return "no such file or directory";
    } else if (cause instanceof NotDirectoryException
        || cause instanceof FileAlreadyExistsException) {
      return "it is not a directory";
    } else if (cause instanceof FileSystemException named) {
      return Objects.requireNonNullElse(named.getReason(), message);
    } else if (cause instanceof FileNotFoundException && message.endsWith(")")) {
      return message.substring(message.lastIndexOf('(') + 1, message.length() - 1);
    }
    return message;
  }
}
