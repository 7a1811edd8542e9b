package io.tridex.server.internal.session;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Digests that stand in for passwords and watched values. */
final class Sha256 {
  private Sha256() {}

  static byte[] of(byte[] bytes) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(bytes);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every Java platform has SHA-256", e);
    }
  }
}
