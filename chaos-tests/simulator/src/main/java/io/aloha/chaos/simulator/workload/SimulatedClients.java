package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.World;
import io.aloha.commands.transaction.Database;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.Results;
import io.aloha.commands.transaction.TransactionFailure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends transactions to front ends, and records them on a clock that never reads the same twice.
 */
public final class SimulatedClients {
  private final World world;
  private final Operations operations = new Operations();
  private final List<RecordedCall> calls = new ArrayList<>();
  private final List<Consumer<RecordedCall>> listeners = new ArrayList<>();
  private int sessions;
  private long lastNanos;

  public SimulatedClients(World world) {
    this.world = world;
  }

  public List<RecordedCall> calls() {
    return Collections.unmodifiableList(calls);
  }

  /** Calls back, inside the front end, whenever a transaction gets its answer or its error. */
  public void whenEnded(Consumer<RecordedCall> listener) {
    listeners.add(listener);
  }

  public WorkloadConnection connect(SimulatedMachine frontEnd) {
    Database database = (Database) frontEnd.process().node();
    return new WorkloadConnection(sessions++, frontEnd.process(), database.connect());
  }

  public RecordedCall send(WorkloadConnection connection, List<WorkloadCommand> commands) {
    RecordedCall call = new RecordedCall(calls.size(), connection, commands, stamp());
    calls.add(call);
    commands.forEach(command -> command.addTo(operations));
    EncodedTransaction transaction = operations.take(new Recorder(call));
    world.tellDetail("client", () -> "sends T" + call.id() + " to " + call.frontEnd().machine());
    connection.frontEnd().input(() -> connection.client().submit(transaction));
    return call;
  }

  private long stamp() {
    lastNanos = Math.max(lastNanos + 1, world.nowMicros() * 1_000);
    return lastNanos;
  }

  private final class Recorder implements EncodedTransaction.Outcome {
    private final RecordedCall call;

    Recorder(RecordedCall call) {
      this.call = call;
    }

    @Override
    public void answer(Results results) {
      List<String> replies = new ArrayList<>(call.commands().size());
      for (WorkloadCommand command : call.commands()) {
        replies.add(command.replyFrom(results));
      }
      end(replies, null);
    }

    @Override
    public void fail(TransactionFailure failure) {
      end(List.of(), failure);
    }

    private void end(List<String> replies, @Nullable TransactionFailure failure) {
      if (call.ended()) {
        world.violated("answered twice", call.toString());
      } else if (call.frontEnd().alive()) {
        call.end(stamp(), replies, failure);
        world.tellDetail("client", call::toString);
        listeners.forEach(listener -> listener.accept(call));
      }
    }
  }
}
