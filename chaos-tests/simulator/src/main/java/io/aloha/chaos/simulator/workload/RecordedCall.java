package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.world.SimulatedProcess;
import io.aloha.commands.transaction.TransactionFailure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One transaction, from its sending to its answer, its error or its front end's death. */
public final class RecordedCall {
  private final int id;
  private final WorkloadConnection connection;
  private final List<WorkloadCommand> commands;
  private final long sentNanos;
  private long endedNanos = Long.MAX_VALUE;
  private List<String> replies = List.of();
  private @Nullable TransactionFailure failure;

  RecordedCall(
      int id, WorkloadConnection connection, List<WorkloadCommand> commands, long sentNanos) {
    this.id = id;
    this.connection = connection;
    this.commands = List.copyOf(commands);
    this.sentNanos = sentNanos;
  }

  public int id() {
    return id;
  }

  public int connection() {
    return connection.number();
  }

  public SimulatedProcess frontEnd() {
    return connection.frontEnd();
  }

  public List<WorkloadCommand> commands() {
    return commands;
  }

  public long sentNanos() {
    return sentNanos;
  }

  public long endedNanos() {
    return endedNanos;
  }

  /** One for each command, if it committed. */
  public List<String> replies() {
    return replies;
  }

  public @Nullable TransactionFailure failure() {
    return failure;
  }

  public boolean committed() {
    return !replies.isEmpty();
  }

  public boolean didNotRun() {
    return failure != null && !failure.mayHaveRun();
  }

  /** Whether its front end is alive and still owes it an answer. */
  public boolean waiting() {
    return !ended() && frontEnd().alive();
  }

  @Override
  public String toString() {
    Object end = failure != null ? failure : committed() ? replies : "no answer";
    return "T%s on connection %s of %s %s -> %s"
        .formatted(id, connection(), frontEnd().machine(), commands, end);
  }

  boolean ended() {
    return endedNanos != Long.MAX_VALUE;
  }

  void end(long nanos, List<String> answer, @Nullable TransactionFailure error) {
    endedNanos = nanos;
    replies = answer;
    failure = error;
  }
}
