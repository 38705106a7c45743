package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.workload.RegisterWorkload;
import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.World;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A plain map gives the same replies as the cluster gave to {@link RegisterWorkload}, when it runs
 * the transactions one by one in an order that respects real time and each connection.
 */
public final class SerialModel implements Invariant {
  private final World world;
  private final SimulatedClients clients;
  private final Map<String, String> data = new HashMap<>();
  private final Map<Long, Deque<RecordedCall>> readsAtTurn = new HashMap<>();
  private final Map<Long, Deque<RecordedCall>> writesAtTurn = new HashMap<>();
  private final Deque<RecordedCall> blindWrites = new ArrayDeque<>();

  public SerialModel(World world, SimulatedClients clients) {
    this.world = world;
    this.clients = clients;
  }

  @Override
  public void check() {
    List<RecordedCall> committed =
        clients.calls().stream().filter(RecordedCall::committed).toList();
    committed.forEach(this::file);
    Map<Integer, Integer> lastOfConnection = new HashMap<>();
    long nowNanos = 0;
    for (int ran = 0; ran < committed.size(); ran++) {
      RecordedCall call = next();
      if (call == null) {
        world.violated("serial model", "no transaction can follow the state " + data);
        return;
      }
      nowNanos = Math.max(nowNanos, call.sentNanos());
      Integer previous = lastOfConnection.put(call.connection(), call.id());
      if (call.endedNanos() < nowNanos || (previous != null && previous > call.id())) {
        world.violated("serial model", "took effect out of order: " + call);
      }
      List<String> expected = new ArrayList<>();
      call.commands().forEach(command -> expected.add(run(command)));
      if (!expected.equals(call.replies())) {
        world.violated("serial model", "expected " + expected + " from " + call);
      }
    }
  }

  private void file(RecordedCall call) {
    long turn = BalancedAccounts.number(call.replies().get(0));
    if (RegisterWorkload.isBlind(call)) {
      blindWrites.add(call);
    } else if (call.commands().get(0).verb() == WorkloadCommand.Verb.GET) {
      readsAtTurn.computeIfAbsent(turn, unused -> new ArrayDeque<>()).add(call);
    } else {
      writesAtTurn.computeIfAbsent(turn - 1, unused -> new ArrayDeque<>()).add(call);
    }
  }

  private @Nullable RecordedCall next() {
    long turn = BalancedAccounts.number(value(RegisterWorkload.TURN));
    for (Map<Long, Deque<RecordedCall>> byTurn : List.of(readsAtTurn, writesAtTurn)) {
      Deque<RecordedCall> calls = byTurn.get(turn);
      if (calls != null && !calls.isEmpty()) {
        return calls.remove();
      }
    }
    return blindWrites.poll();
  }

  private String run(WorkloadCommand command) {
    String key = command.key();
    return switch (command.verb()) {
      case GET -> value(key);
      case DEL -> data.remove(key) == null ? "0" : "1";
      case DBSIZE -> Integer.toString(data.size());
      case APPEND -> Integer.toString(data.merge(key, command.argument(), String::concat).length());
      case INCRBY -> data.merge(key, command.argument(), SerialModel::sum);
      case TRANSFER, PEXPIRE ->
          throw new IllegalArgumentException(
              "the model has no procedures and no clock: " + command);
      case SET -> {
        data.put(key, command.argument());
        yield "";
      }
      case FLUSHALL -> {
        data.clear();
        yield "";
      }
    };
  }

  private String value(String key) {
    return data.getOrDefault(key, "");
  }

  private static String sum(String one, String other) {
    return Long.toString(Long.parseLong(one) + Long.parseLong(other));
  }
}
