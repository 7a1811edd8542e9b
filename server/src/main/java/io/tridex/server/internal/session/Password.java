package io.tridex.server.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** The password of a server, which may have none. Immutable. */
final class Password {
  private final byte @Nullable [] digest;

  Password(@Nullable String text) {
    this.digest = text == null ? null : Sha256.of(text.getBytes(UTF_8));
  }

  boolean isSet() {
    return digest != null;
  }

  /** Compares digests, so that the time tells neither the password's bytes nor its length. */
  boolean accepts(byte[] attempt) {
    return digest == null || MessageDigest.isEqual(digest, Sha256.of(attempt));
  }
}
