package io.aloha.commands.definition;

import io.aloha.cluster.membership.Levels;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.transaction.Operations;

/**
 * One row of the command table.
 *
 * @param <C> what its planner needs: a {@link CommandContext}, or a whole session
 * @param name in lower case; a subcommand's is {@code container|subcommand}
 * @param arity the number of words, or the least number negated
 * @param administrative only the user {@code admin} may give it, if there is one
 * @param level the least level of the cluster at which it runs
 */
public record CommandDefinition<C>(
    String name,
    int arity,
    Kind kind,
    Keys keys,
    Planner<C> planner,
    boolean administrative,
    int level) {
  public CommandDefinition(String name, int arity, Kind kind, Keys keys, Planner<C> planner) {
    this(name, arity, kind, keys, planner, false, Levels.FIRST);
  }

  public enum Kind {
    READ,
    WRITE,
    /** Answered by the front end alone. In a block it takes effect at EXEC. */
    LOCAL,
    /** Like {@link #LOCAL}, and allowed before authentication. */
    LOGIN,
    /** Steers the block or the connection, so it is never queued. */
    CONTROL,
    /** Like {@link #CONTROL}, and allowed before authentication. */
    ENDING,
    /** Not allowed in a block. */
    ALONE;

    public boolean touchesData() {
      return this == READ || this == WRITE;
    }

    public boolean needsAuthentication() {
      return this != LOGIN && this != ENDING;
    }

    public boolean isQueued() {
      return this != CONTROL && this != ENDING;
    }
  }

  /** Which words are keys, as COMMAND reports it. A last of -1 is the final word. */
  public enum Keys {
    NONE(0, 0, 0),
    FIRST(1, 1, 1),
    ALL(1, -1, 1),
    TWO(1, 2, 1),
    AFTER_FIRST(2, -1, 1),
    PAIRS(1, -1, 2);

    public final int first;
    public final int last;
    public final int step;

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

  /**
   * Checks the arguments, then adds operations or changes the session. It must throw a {@link
   * CommandException} before it adds any, or a block would keep operations that no reply reads.
   */
  public interface Planner<C> {
    ReplyPlan plan(CommandRequest request, C context);
  }

  /** A planner that needs nothing of the session but its operations. */
  public interface DataPlanner {
    ReplyPlan plan(CommandRequest request, Operations to);
  }

  public static CommandDefinition<CommandContext> read(
      String name, int arity, Keys keys, DataPlanner planner) {
    return data(name, arity, Kind.READ, keys, planner);
  }

  public static CommandDefinition<CommandContext> write(
      String name, int arity, Keys keys, DataPlanner planner) {
    return data(name, arity, Kind.WRITE, keys, planner);
  }

  public static <C> CommandDefinition<C> local(String name, int arity, Planner<C> planner) {
    return keyless(name, arity, Kind.LOCAL, planner);
  }

  public static <C> CommandDefinition<C> keyless(
      String name, int arity, Kind kind, Planner<C> planner) {
    return new CommandDefinition<>(name, arity, kind, Keys.NONE, planner);
  }

  public CommandDefinition<C> forAdmin() {
    return new CommandDefinition<>(name, arity, kind, keys, planner, true, level);
  }

  /** For a command that an older release in the same cluster could not carry out. */
  public CommandDefinition<C> fromLevel(int least) {
    return new CommandDefinition<>(name, arity, kind, keys, planner, administrative, least);
  }

  public boolean accepts(int words) {
    return arity < 0 ? words >= -arity : words == arity;
  }

  private static CommandDefinition<CommandContext> data(
      String name, int arity, Kind kind, Keys keys, DataPlanner planner) {
    return new CommandDefinition<>(
        name, arity, kind, keys, (request, context) -> planner.plan(request, context.operations()));
  }
}
