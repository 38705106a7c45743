package io.aloha.engine.command;

import io.aloha.engine.store.Slice;
import java.util.function.Supplier;

/**
 * The passwords of a front end's two users, as they are at each moment.
 *
 * @param clients without any, a connection is the user {@code default} from its start
 * @param admin without any, there is no user {@code admin}, and {@code default} may do everything
 */
public record Logins(Supplier<Passwords> clients, Supplier<Passwords> admin) {
  public static final Logins OPEN = new Logins(() -> Passwords.NONE, () -> Passwords.NONE);
  public static final String ADMIN = "admin";
  static final String DEFAULT = "default";

  /** Whether a client needs no password. */
  public boolean isOpen() {
    return clients.get().isEmpty();
  }

  boolean hasAdmin() {
    return !admin.get().isEmpty();
  }

  boolean accepts(String user, Slice offered) {
    return user.equals(ADMIN)
        ? admin.get().matches(offered)
        : (clients.get().matches(offered) || isOpen()) && user.equals(DEFAULT);
  }
}
