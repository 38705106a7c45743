package io.aloha.cluster.wire;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Cryptographic hashes. */
public final class Sha256 {
  private Sha256() {}

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("every Java has SHA-256", impossible);
    }
  }
}
