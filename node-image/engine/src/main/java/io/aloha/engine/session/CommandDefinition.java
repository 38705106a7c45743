package io.aloha.engine.session;

import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.transaction.Operations;

/**
 * One row of the command table.
 *
 * @param name in lower case; a subcommand's is {@code container|subcommand}
 * @param arity the number of words, or the least number negated
 * @param administrative only the user {@code admin} may give it, if there is one
 */
record CommandDefinition(
    String name, int arity, Kind kind, Keys keys, Planner planner, boolean administrative) {
  CommandDefinition(String name, int arity, Kind kind, Keys keys, Planner planner) {
    this(name, arity, kind, keys, planner, false);
  }

  enum Kind {
    READ,
    WRITE,
    /** Answered by the front end alone. In a block it takes effect at EXEC. */
    LOCAL,
    /** Like {@link #LOCAL}, and allowed before authentication. */
    GREETING,
    /** Steers the block or the connection, so it is never queued. */
    CONTROL,
    /** Like {@link #CONTROL}, and allowed before authentication. */
    PARTING,
    /** Not allowed in a block. */
    ALONE;

    boolean touchesData() {
      return this == READ || this == WRITE;
    }

    boolean needsAuthentication() {
      return this != GREETING && this != PARTING;
    }

    boolean isQueued() {
      return this != CONTROL && this != PARTING;
    }
  }

  /** Which words are keys, as COMMAND reports it. A last of -1 is the final word. */
  enum Keys {
    NONE(0, 0, 0),
    FIRST(1, 1, 1),
    ALL(1, -1, 1),
    TWO(1, 2, 1),
    AFTER_FIRST(2, -1, 1),
    PAIRS(1, -1, 2);

    final int first;
    final int last;
    final int step;

    Keys(int first, int last, int step) {
      this.first = first;
      this.last = last;
      this.step = step;
    }

    int count(CommandRequest request) {
      return last < 0 ? (request.count() - first) / step : last;
    }

    int position(int key) {
      return first + key * step;
    }
  }

  /** Checks the arguments, then adds to the session's operations or changes the session. */
  interface Planner {
    ReplyPlan plan(CommandRequest request, ClientSession session);
  }

  /** A planner that needs nothing of the session but its operations. */
  interface DataPlanner {
    ReplyPlan plan(CommandRequest request, Operations to);
  }

  static CommandDefinition read(String name, int arity, Keys keys, DataPlanner planner) {
    return data(name, arity, Kind.READ, keys, planner);
  }

  static CommandDefinition write(String name, int arity, Keys keys, DataPlanner planner) {
    return data(name, arity, Kind.WRITE, keys, planner);
  }

  static CommandDefinition local(String name, int arity, Planner planner) {
    return keyless(name, arity, Kind.LOCAL, planner);
  }

  static CommandDefinition keyless(String name, int arity, Kind kind, Planner planner) {
    return new CommandDefinition(name, arity, kind, Keys.NONE, planner);
  }

  CommandDefinition forAdmin() {
    return new CommandDefinition(name, arity, kind, keys, planner, true);
  }

  boolean accepts(int words) {
    return arity < 0 ? words >= -arity : words == arity;
  }

  private static CommandDefinition data(
      String name, int arity, Kind kind, Keys keys, DataPlanner planner) {
    return new CommandDefinition(
        name, arity, kind, keys, (request, session) -> planner.plan(request, session.operations()));
  }
}
