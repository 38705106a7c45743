package io.aloha.chaos.simulator.world;

import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Network;
import io.aloha.engine.host.Route;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** The network between all machines, and the ways to obstruct it. */
public final class SimulatedNetwork {
  /** Something in the way, until it is lifted. */
  public interface Obstacle {
    void lift();
  }

  private final World world;
  private final Map<String, SimulatedMachine> machines;
  private final List<SimulatedConnection> connections = new ArrayList<>();
  private final List<BiPredicate<SimulatedMachine, SimulatedMachine>> cuts = new ArrayList<>();
  private final List<Predicate<FrameInFlight>> holds = new ArrayList<>();
  private final Set<String> silentAddresses = new HashSet<>();

  SimulatedNetwork(World world, Map<String, SimulatedMachine> machines) {
    this.world = world;
    this.machines = machines;
  }

  /** Lets nothing pass from one machine to another. Connections wait, and some time out. */
  public Obstacle cut(BiPredicate<SimulatedMachine, SimulatedMachine> fromTo) {
    cuts.add(fromTo);
    return () -> {
      cuts.remove(fromTo);
      wakeAll();
    };
  }

  /** Holds back the matching frames, and those behind them on their connections. */
  public Obstacle hold(Predicate<FrameInFlight> frames) {
    holds.add(frames);
    return () -> {
      holds.remove(frames);
      wakeAll();
    };
  }

  /** Breaks the matching connections. */
  public void reset(BiPredicate<SimulatedMachine, SimulatedMachine> fromTo) {
    for (SimulatedConnection connection : connections) {
      if (fromTo.test(connection.sender().machine(), connection.target())) {
        connection.fail(false);
      }
    }
  }

  /** Breaks the connections that are held up, before they deliver any more. */
  public void loseHeldFrames() {
    connections.stream().filter(SimulatedConnection::held).forEach(SimulatedConnection::loseAll);
  }

  /** Whether some path from or to the machine is cut. */
  public boolean obstructs(SimulatedMachine machine) {
    return !cuts.isEmpty()
        && machines.values().stream()
            .anyMatch(other -> !connects(machine, other) || !connects(other, machine));
  }

  public void liftAll() {
    cuts.clear();
    holds.clear();
    wakeAll();
  }

  Network networkOf(SimulatedProcess process) {
    Map<Route, SimulatedConnection> open = new HashMap<>();
    return new Network() {
      @Override
      public void send(Route route, Frame frame) {
        if (!process.alive()) {
          return;
        }
        SimulatedConnection connection = open.get(route);
        if (connection == null || connection.abandoned()) {
          SimulatedMachine target = Objects.requireNonNull(machines.get(route.name()));
          connection =
              new SimulatedConnection(world, SimulatedNetwork.this, process, target, route);
          open.put(route, connection);
          connections.add(connection);
        }
        connection.send(frame);
      }

      @Override
      public void requireLevel(int level) {
        process.requireLevel(level);
      }

      @Override
      public void disconnect(Route route) {
        SimulatedConnection connection = open.remove(route);
        if (connection != null) {
          connection.abandon();
        }
      }
    };
  }

  /** A dead process's peers hear of it from its machine, if that has power and can reach them. */
  void stopped(SimulatedProcess process) {
    SimulatedMachine machine = process.machine();
    for (SimulatedConnection connection : connections) {
      if (connection.sender().equals(process)) {
        connection.abandon();
      } else if (connection.reaches(process)
          && machine.powered()
          && connects(machine, connection.sender().machine())) {
        connection.fail(false);
      }
    }
  }

  void silence(String address) {
    silentAddresses.add(address);
  }

  boolean refusesAt(String address) {
    return !silentAddresses.contains(address);
  }

  boolean connects(SimulatedMachine from, SimulatedMachine to) {
    for (int i = 0; i < cuts.size(); i++) {
      if (cuts.get(i).test(from, to)) {
        return false;
      }
    }
    return true;
  }

  boolean holds(FrameInFlight inFlight) {
    for (int i = 0; i < holds.size(); i++) {
      if (holds.get(i).test(inFlight)) {
        return true;
      }
    }
    return false;
  }

  void wakeAll() {
    connections.removeIf(SimulatedConnection::finished);
    for (SimulatedConnection connection : connections) {
      connection.wake(world.random().between(0, 10 * world.latencies().networkMicros()));
    }
  }
}
