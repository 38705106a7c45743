package io.aloha.engine.command;

import io.aloha.engine.store.Slice;
import io.aloha.engine.wire.Digests;
import java.security.MessageDigest;
import java.util.List;

/**
 * The passwords of one user. It compares digests, and always all of them, so that the time taken
 * tells neither a password nor its length.
 */
public final class Passwords {
  public static final Passwords NONE = of(List.of());

  private final List<byte[]> digests;

  private Passwords(List<byte[]> digests) {
    this.digests = digests;
  }

  public static Passwords of(List<String> passwords) {
    return new Passwords(passwords.stream().map(text -> digest(Slice.of(text))).toList());
  }

  boolean isEmpty() {
    return digests.isEmpty();
  }

  boolean matches(Slice offered) {
    byte[] digest = digest(offered);
    boolean found = false;
    for (byte[] known : digests) {
      found |= MessageDigest.isEqual(known, digest);
    }
    return found;
  }

  private static byte[] digest(Slice text) {
    MessageDigest sha = Digests.sha256();
    sha.update(text.array(), text.offset(), text.length());
    return sha.digest();
  }
}
