package io.aloha.tools.client;

import io.aloha.server.security.PasswordFile;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Who a tool says it is. */
public final class ToolLogin {
  public static final ToolLogin NONE = new ToolLogin(false, List::of);

  final boolean admin;

  /** To be tried in turn: while one rotates, a front end may not have the newest yet. */
  final Supplier<List<String>> passwords;

  ToolLogin(boolean admin, Supplier<List<String>> passwords) {
    this.admin = admin;
    this.passwords = passwords;
  }

  /** The administrator if that file is given, else an ordinary client. Files are followed. */
  public static ToolLogin fromFiles(@Nullable Path passwordFile, @Nullable Path adminPasswordFile) {
    Path file = adminPasswordFile == null ? passwordFile : adminPasswordFile;
    return file == null
        ? NONE
        : new ToolLogin(adminPasswordFile != null, new PasswordFile(file)::toOffer);
  }
}
