package io.aloha.engine.session;

import io.aloha.commands.definition.CommandException;
import io.aloha.engine.session.login.Logins;
import io.aloha.store.ByteWindow;

/** Who a client is, and what it has said about itself. */
final class ClientIdentity {
  private static final int MAX_LABEL_BYTES = 1024;

  final long id;
  final String address;
  String user = Logins.DEFAULT;
  String name = "";
  String library = "";
  String libraryVersion = "";

  ClientIdentity(long id, String address) {
    this.id = id;
    this.address = address;
  }

  /** Checks a text that will stand in CLIENT LIST, whose fields are split at spaces. */
  static String label(ByteWindow text, String what) {
    if (text.length() > MAX_LABEL_BYTES) {
      throw new CommandException("ERR " + what + " cannot be longer than 1024 bytes.");
    }
    String label = text.toString();
    if (label.chars().anyMatch(letter -> letter < '!' || letter > '~')) {
      throw new CommandException(
          "ERR " + what + " cannot contain spaces, newlines or special characters.");
    }
    return label;
  }

  String describe(int protocol) {
    return "id=%s addr=%s name=%s db=0 user=%s resp=%s lib-name=%s lib-ver=%s\n"
        .formatted(id, address, name, user, protocol, library, libraryVersion);
  }
}
