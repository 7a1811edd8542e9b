package io.tridex.internal.json;

import org.jspecify.annotations.Nullable;

/** JSON that is not a value of the type that was asked for. */
public final class UnreadableJson extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  UnreadableJson(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
