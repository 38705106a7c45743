package io.aloha.engine.command;

import io.aloha.engine.store.Slice;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Compares digests, so that the time taken tells neither the password nor its length. */
final class Password {
  private final byte[] digest;

  Password(String password) {
    digest = digest(Slice.of(password));
  }

  boolean matches(Slice offered) {
    return MessageDigest.isEqual(digest, digest(offered));
  }

  private static byte[] digest(Slice text) {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      sha.update(text.array(), text.offset(), text.length());
      return sha.digest();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime must have SHA-256", e);
    }
  }
}
