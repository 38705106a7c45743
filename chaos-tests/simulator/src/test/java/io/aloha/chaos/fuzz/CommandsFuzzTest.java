package io.aloha.chaos.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.Testbed;
import io.aloha.chaos.simulator.invariant.EqualReplicas;
import io.aloha.chaos.simulator.invariant.NoNodeThrows;
import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.Latencies;
import io.aloha.chaos.simulator.world.SeededRandom;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedProcess;
import io.aloha.chaos.simulator.world.SimulationTrace;
import io.aloha.chaos.simulator.world.World;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.EpochPolicy;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.transaction.Database;
import io.aloha.engine.session.ClientSession;
import io.aloha.engine.session.ClientSessions;
import io.aloha.engine.session.MemoryBudget;
import io.aloha.engine.session.command.SessionCommands;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

/** Two connections pipeline any commands to three simulated partitions of two replicas. */
public class CommandsFuzzTest {
  private static final ClusterSettings SETTINGS =
      new ClusterSettings(2_000, 1, 300_000, 2_000, 60_000, EpochPolicy.ADAPTIVE);

  /** Every command gets one whole reply, no node throws, and the replicas end up equal. */
  public static void fuzzerTestOneInput(byte[] input) {
    new Run().play(input);
  }

  @Test
  void anyCommandsAreAnsweredAndStopNoNode() {
    for (int seed = 0; seed < Integer.getInteger("commands.seeds", 30); seed++) {
      byte[] input = new byte[2_000];
      new Random(seed).nextBytes(input);
      fuzzerTestOneInput(input);
    }
  }

  private static final class Run {
    private final World world =
        new World(new SeededRandom(1), Latencies.STEADY, SimulationTrace.NONE);
    private final SimulatedCluster cluster =
        new SimulatedCluster(world, new SimulatedClusterSpec(3, 2, 1, 1, SETTINGS), 1L << 30);
    private final List<String> trace = new ArrayList<>();
    private final List<CheckedReply> replies = new ArrayList<>();

    void play(byte[] input) {
      world.watch(new NoNodeThrows(world));
      assertThat(new Testbed(cluster).reachFullStrength()).isTrue();
      ClientSessions sessions =
          new ClientSessions(
              SessionCommands.TABLE,
              (Database) frontEnd().node(),
              null,
              () -> "{}",
              new MemoryBudget(1L << 30),
              1);
      List<ClientSession> connections = List.of(sessions.open("one"), sessions.open("two"));
      List<String> names = send(connections.get(0), List.of("COMMAND", "LIST")).bulks;
      for (CommandSource source = new CommandSource(input, names); source.hasNext(); ) {
        int turn = source.below(16);
        if (turn % 4 == 0) {
          world.scheduler().runFor(turn * EventScheduler.MILLI);
        }
        send(connections.get(turn > 12 ? 1 : 0), source.next());
      }
      await(() -> replies.stream().allMatch(CheckedReply::hasEnded));
      restartAReplica();
      assertThat(world.violations()).as("after %s", trace).isEmpty();
    }

    /** It must reach its partner's data from its own checkpoint and log. */
    private void restartAReplica() {
      cluster.cutPower(cluster.wanted(Component.BACKEND).get(1));
      new Testbed(cluster).reachFullStrength();
      world.scheduler().runFor(EventScheduler.SECOND / 3);
      new EqualReplicas(cluster).check();
    }

    private CheckedReply send(ClientSession session, List<String> words) {
      await(() -> !session.isBusy());
      trace.add(String.join(" ", words));
      CheckedReply reply = new CheckedReply();
      replies.add(reply);
      CommandRequest request =
          CommandRequest.of(words.stream().map(it -> it.getBytes(ISO_8859_1)).toList());
      frontEnd().input(() -> session.execute(request, reply));
      return reply;
    }

    private SimulatedProcess frontEnd() {
      return cluster.wanted(Component.FRONTEND).get(0).process();
    }

    private void await(BooleanSupplier condition) {
      boolean reached = world.scheduler().runUntil(condition, 10 * EventScheduler.SECOND);
      assertThat(world.violations()).as("after %s", trace).isEmpty();
      assertThat(reached).as("all are answered after %s", trace).isTrue();
    }
  }
}
