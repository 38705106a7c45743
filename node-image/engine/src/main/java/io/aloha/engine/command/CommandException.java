package io.aloha.engine.command;

/** Arguments that a command does not take. It is thrown before any operation is added. */
final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String error;

  /** Takes the Redis error, code first. */
  CommandException(String error) {
    super(error, null, false, false);
    this.error = error;
  }

  static CommandException syntax() {
    return new CommandException("ERR syntax error");
  }

  static CommandException arity(String command) {
    return new CommandException("ERR wrong number of arguments for '" + command + "' command");
  }

  String error() {
    return error;
  }
}
