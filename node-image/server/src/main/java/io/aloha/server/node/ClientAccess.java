package io.aloha.server.node;

import io.aloha.engine.host.HaltException;
import io.aloha.server.node.NodeOptions.FrontEndDuty;
import io.aloha.server.resp.RespServer;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Reads the files that a front end's flags name. */
final class ClientAccess {
  private ClientAccess() {}

  static RespServer.Options options(String host, FrontEndDuty duty) {
    Path file = duty.passwordFile();
    return new RespServer.Options(
        host,
        duty.clientPort(),
        file == null ? null : password(file),
        name -> pid(duty.pidFolder(), name));
  }

  /** The file's text, without the line end that an editor adds. */
  static String password(Path file) {
    String problem;
    try {
      String password = Files.readString(file).replaceFirst("\r?\n\\z", "");
      if (!password.isEmpty()) {
        return password;
      }
      problem = "is empty";
    } catch (NoSuchFileException e) {
      problem = "is missing";
    } catch (CharacterCodingException e) {
      problem = "is not UTF-8 text";
    } catch (IOException e) {
      problem = "cannot be read (" + e + ")";
    }
    throw new HaltException("password file " + file + " " + problem + "; put the password in it");
  }

  static OptionalLong pid(@Nullable Path folder, String name) {
    if (folder == null || name.contains("/")) {
      return OptionalLong.empty();
    }
    try {
      return OptionalLong.of(
          Long.parseLong(Files.readString(folder.resolve(name + ".pid")).strip()));
    } catch (IOException | IllegalArgumentException notRunning) {
      return OptionalLong.empty();
    }
  }
}
