package io.tridex.error;

import org.jspecify.annotations.Nullable;

/**
 * The file system failed, or the directory holds no store that this version can open. After a
 * failed write or force the store serves reads and refuses writes until it is reopened. If it only
 * could not open a file, as when the process is out of descriptors, the call may be repeated.
 */
public final class StorageException extends TridexException {
  private static final long serialVersionUID = 1L;

  /** Takes a message that names the directory, and the underlying failure if there is one. */
  public StorageException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
