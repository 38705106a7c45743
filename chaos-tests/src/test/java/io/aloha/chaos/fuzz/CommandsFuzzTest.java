package io.aloha.chaos.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.Testbed;
import io.aloha.chaos.simulator.invariant.EqualReplicas;
import io.aloha.chaos.simulator.invariant.NoNodeThrows;
import io.aloha.chaos.simulator.world.Cluster;
import io.aloha.chaos.simulator.world.Dice;
import io.aloha.chaos.simulator.world.NodeProcess;
import io.aloha.chaos.simulator.world.Scheduler;
import io.aloha.chaos.simulator.world.Shape;
import io.aloha.chaos.simulator.world.Timing;
import io.aloha.chaos.simulator.world.Trace;
import io.aloha.chaos.simulator.world.World;
import io.aloha.engine.command.Budget;
import io.aloha.engine.command.Request;
import io.aloha.engine.command.Session;
import io.aloha.engine.command.Sessions;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.EpochPolicy;
import io.aloha.engine.membership.Settings;
import io.aloha.engine.transaction.Database;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

/** Two connections pipeline any commands to three simulated partitions of two replicas. */
public class CommandsFuzzTest {
  private static final Settings SETTINGS =
      new Settings(2_000, 1, 300_000, 2_000, 60_000, EpochPolicy.ADAPTIVE);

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
    private final World world = new World(new Dice(1), Timing.STEADY, Trace.NONE);
    private final Cluster cluster = new Cluster(world, new Shape(3, 2, 1, 1, SETTINGS), 1L << 30);
    private final List<String> story = new ArrayList<>();
    private final List<CheckedReply> replies = new ArrayList<>();

    void play(byte[] input) {
      world.watch(new NoNodeThrows(world));
      assertThat(new Testbed(cluster).reachFullStrength()).isTrue();
      Sessions sessions =
          new Sessions((Database) frontEnd().node(), null, () -> "{}", new Budget(1L << 30), 1);
      List<Session> connections = List.of(sessions.open("one"), sessions.open("two"));
      List<String> names = send(connections.get(0), List.of("COMMAND", "LIST")).bulks;
      for (CommandSource source = new CommandSource(input, names); source.hasNext(); ) {
        int turn = source.below(16);
        if (turn % 4 == 0) {
          world.scheduler().runFor(turn * Scheduler.MILLI);
        }
        send(connections.get(turn > 12 ? 1 : 0), source.next());
      }
      await(() -> replies.stream().allMatch(CheckedReply::hasEnded));
      restartAReplica();
      assertThat(world.violations()).as("after %s", story).isEmpty();
    }

    /** It must reach its partner's data from its own checkpoint and log. */
    private void restartAReplica() {
      cluster.cutPower(cluster.wanted(Component.BACKEND).get(1));
      new Testbed(cluster).reachFullStrength();
      world.scheduler().runFor(Scheduler.SECOND / 3);
      new EqualReplicas(cluster).check();
    }

    private CheckedReply send(Session session, List<String> words) {
      await(() -> !session.isBusy());
      story.add(String.join(" ", words));
      CheckedReply reply = new CheckedReply();
      replies.add(reply);
      Request request = Request.of(words.stream().map(it -> it.getBytes(ISO_8859_1)).toList());
      frontEnd().input(() -> session.execute(request, reply));
      return reply;
    }

    private NodeProcess frontEnd() {
      return cluster.wanted(Component.FRONTEND).get(0).process();
    }

    private void await(BooleanSupplier condition) {
      boolean reached = world.scheduler().runUntil(condition, 10 * Scheduler.SECOND);
      assertThat(world.violations()).as("after %s", story).isEmpty();
      assertThat(reached).as("all are answered after %s", story).isTrue();
    }
  }
}
