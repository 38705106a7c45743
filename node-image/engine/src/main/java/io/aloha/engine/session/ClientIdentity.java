package io.aloha.engine.session;

import io.aloha.commands.definition.CommandException;
import io.aloha.engine.session.login.Logins;
import io.aloha.store.ByteWindow;

/** Who a client is, and what it has said about itself. */
public final class ClientIdentity {
  private static final int MAX_LABEL_BYTES = 1024;

  private final long id;
  private final String address;
  String user = Logins.DEFAULT;
  private String name = "";
  private String library = "";
  private String libraryVersion = "";

  ClientIdentity(long id, String address) {
    this.id = id;
    this.address = address;
  }

  /** Checks a text that will stand in CLIENT LIST, whose fields are split at spaces. */
  public static String label(ByteWindow text, String what) {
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

  public String describe(int protocol) {
    return "id=%s addr=%s name=%s db=0 user=%s resp=%s lib-name=%s lib-ver=%s\n"
        .formatted(id, address, name, user, protocol, library, libraryVersion);
  }

  public long id() {
    return id;
  }

  public String address() {
    return address;
  }

  /** Empty if it has none. */
  public String name() {
    return name;
  }

  public void setName(String name) {
    this.name = name;
  }

  public void setLibrary(String library) {
    this.library = library;
  }

  public void setLibraryVersion(String libraryVersion) {
    this.libraryVersion = libraryVersion;
  }
}
