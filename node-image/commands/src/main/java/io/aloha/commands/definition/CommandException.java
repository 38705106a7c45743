package io.aloha.commands.definition;

/** Arguments that a command does not take. It is thrown before any operation is added. */
public final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String error;

  /** Takes the Redis error, code first. */
  public CommandException(String error) {
    super(error, null, false, false);
    this.error = error;
  }

  public static CommandException syntax() {
    return new CommandException("ERR syntax error");
  }

  public static CommandException arity(String command) {
    return new CommandException("ERR wrong number of arguments for '" + command + "' command");
  }

  public String error() {
    return error;
  }
}
