package io.aloha.engine.wire;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Cryptographic hashes. */
public final class Digests {
  private Digests() {}

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("every Java has SHA-256", impossible);
    }
  }
}
