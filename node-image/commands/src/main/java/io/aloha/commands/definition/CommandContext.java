package io.aloha.commands.definition;

import io.aloha.commands.transaction.Operations;
import java.util.random.RandomGenerator;

/** What the planner of a data command may use of the session that runs it. */
public interface CommandContext {
  /** Where the command that is being planned adds its operations. */
  Operations operations();

  /** The front end's randomness. A draw reaches the replicas only as an operation's argument. */
  RandomGenerator random();
}
