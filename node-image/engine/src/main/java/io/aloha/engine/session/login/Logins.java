package io.aloha.engine.session.login;

import io.aloha.store.ByteWindow;
import java.util.function.Supplier;

/**
 * The passwords of a front end's two users, as they are at each moment.
 *
 * @param clients without any, a connection is the user {@code default} from its start
 * @param admin without any, there is no user {@code admin}, and {@code default} may do everything
 */
public record Logins(Supplier<PasswordSet> clients, Supplier<PasswordSet> admin) {
  public static final Logins OPEN = new Logins(() -> PasswordSet.NONE, () -> PasswordSet.NONE);
  public static final String ADMIN = "admin";
  public static final String DEFAULT = "default";

  /** Whether a client needs no password. */
  public boolean isOpen() {
    return clients.get().isEmpty();
  }

  public boolean hasAdmin() {
    return !admin.get().isEmpty();
  }

  public boolean accepts(String user, ByteWindow offered) {
    return user.equals(ADMIN)
        ? admin.get().matches(offered)
        : (clients.get().matches(offered) || isOpen()) && user.equals(DEFAULT);
  }
}
