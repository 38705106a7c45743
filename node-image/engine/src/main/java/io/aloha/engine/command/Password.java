package io.aloha.engine.command;

import io.aloha.engine.store.Slice;
import io.aloha.engine.wire.Digests;
import java.security.MessageDigest;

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
    MessageDigest sha = Digests.sha256();
    sha.update(text.array(), text.offset(), text.length());
    return sha.digest();
  }
}
