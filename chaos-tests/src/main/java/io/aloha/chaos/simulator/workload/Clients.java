package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.world.Machine;
import io.aloha.chaos.simulator.world.World;
import io.aloha.engine.transaction.Database;
import io.aloha.engine.transaction.Failure;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.transaction.Transaction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends transactions to front ends, and records them on a clock that never reads the same twice.
 */
public final class Clients {
  private final World world;
  private final Operations operations = new Operations();
  private final List<Call> calls = new ArrayList<>();
  private final List<Consumer<Call>> listeners = new ArrayList<>();
  private int sessions;
  private long lastNanos;

  public Clients(World world) {
    this.world = world;
  }

  public List<Call> calls() {
    return Collections.unmodifiableList(calls);
  }

  /** Calls back, inside the front end, whenever a transaction gets its answer or its error. */
  public void whenEnded(Consumer<Call> listener) {
    listeners.add(listener);
  }

  public Session connect(Machine frontEnd) {
    Database database = (Database) frontEnd.process().node();
    return new Session(sessions++, frontEnd.process(), database.connect());
  }

  public Call send(Session session, List<Command> commands) {
    Call call = new Call(calls.size(), session, commands, stamp());
    calls.add(call);
    commands.forEach(command -> command.addTo(operations));
    Transaction transaction = operations.take(new Recorder(call));
    world.tellDetail("client", () -> "sends T" + call.id() + " to " + call.frontEnd().machine());
    session.frontEnd().input(() -> session.client().submit(transaction));
    return call;
  }

  private long stamp() {
    lastNanos = Math.max(lastNanos + 1, world.nowMicros() * 1_000);
    return lastNanos;
  }

  private final class Recorder implements Transaction.Outcome {
    private final Call call;

    Recorder(Call call) {
      this.call = call;
    }

    @Override
    public void answer(Results results) {
      List<String> replies = new ArrayList<>(call.commands().size());
      for (Command command : call.commands()) {
        replies.add(command.replyFrom(results));
      }
      end(replies, null);
    }

    @Override
    public void fail(Failure failure) {
      end(List.of(), failure);
    }

    private void end(List<String> replies, @Nullable Failure failure) {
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
