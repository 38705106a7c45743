package io.aloha.engine.command;

import io.aloha.engine.store.Slice;

/** Who a client is, and what it has said about itself. */
final class Identity {
  private static final int MAX_LABEL_BYTES = 1024;

  final long id;
  final String address;
  String user = Logins.DEFAULT;
  String name = "";
  String library = "";
  String libraryVersion = "";

  Identity(long id, String address) {
    this.id = id;
    this.address = address;
  }

  /** Checks a text that will stand in CLIENT LIST, whose fields are split at spaces. */
  static String label(Slice text, String what) {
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
