package io.aloha.engine.session.login;

import io.aloha.cluster.wire.Sha256;
import io.aloha.store.ByteWindow;
import java.security.MessageDigest;
import java.util.List;

/**
 * The passwords of one user. It compares digests, and always all of them, so that the time taken
 * tells neither a password nor its length.
 */
public final class PasswordSet {
  public static final PasswordSet NONE = of(List.of());

  private final List<byte[]> digests;

  private PasswordSet(List<byte[]> digests) {
    this.digests = digests;
  }

  public static PasswordSet of(List<String> passwords) {
    return new PasswordSet(passwords.stream().map(text -> digest(ByteWindow.of(text))).toList());
  }

  boolean isEmpty() {
    return digests.isEmpty();
  }

  boolean matches(ByteWindow offered) {
    byte[] digest = digest(offered);
    boolean found = false;
    for (byte[] known : digests) {
      found |= MessageDigest.isEqual(known, digest);
    }
    return found;
  }

  private static byte[] digest(ByteWindow text) {
    MessageDigest sha = Sha256.sha256();
    sha.update(text.array(), text.offset(), text.length());
    return sha.digest();
  }
}
