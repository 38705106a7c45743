package io.aloha.chaos.simulator.fault;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.SimulatedProcess;
import io.aloha.chaos.simulator.world.World;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Membership;
import io.aloha.commands.functor.KeySlots;
import io.aloha.commands.transaction.Database;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.MessageCodec;
import io.aloha.engine.message.Part;
import io.aloha.store.ByteWindow;
import java.util.List;

/** One write that a single replica stores wrongly, to a key that no workload reads. */
public final class PlantedDifference {
  public static final String KEY = "planted";
  public static final String RIGHT = "value:right";
  public static final String WRONG = "value:wrong";

  /** The write, which any front end may send once a victim is chosen. */
  public static final WorkloadCommand WRITE = WorkloadCommand.set(KEY, RIGHT);

  private PlantedDifference() {}

  /**
   * The victim takes the value for another whenever it runs the write, also from another replica's
   * log, as it would with a procedure that is not deterministic.
   */
  public static void aimAt(SimulatedMachine victim, String wrong) {
    victim.corruptMessages(
        message -> {
          String text = new String(message, ISO_8859_1);
          return text.contains(RIGHT) && carriesWrites(MessageCodec.decode(message))
              ? text.replace(RIGHT, wrong).getBytes(ISO_8859_1)
              : message;
        });
  }

  private static boolean carriesWrites(Message message) {
    return message instanceof Part
        || (message instanceof DataMessage.Copy copy
            && (copy.stage() == DataMessage.Stage.LOG
                || copy.stage() == DataMessage.Stage.LOG_END));
  }

  public static int partitionIn(Membership membership) {
    return membership.slots().partitionOf(KeySlots.of(ByteWindow.of(KEY)));
  }

  /**
   * Plants the difference soon, and then plays a person who ends each dispute for a random side.
   */
  public static void plantAndArbitrate(
      SimulatedCluster cluster, SimulatedClients clients, long withinMicros) {
    World world = cluster.world();
    world.after(
        world.random().between(0, withinMicros),
        () -> {
          Membership membership = cluster.store().newest().orElseThrow();
          aimAt(
              cluster.machine(
                  world.random().pick(membership.inSync(partitionIn(membership))).name()),
              WRONG);
          cluster.running(Component.FRONTEND).stream()
              .findFirst()
              .ifPresent(frontEnd -> clients.send(clients.connect(frontEnd), List.of(WRITE)));
        });
    arbitrate(cluster);
  }

  private static void arbitrate(SimulatedCluster cluster) {
    World world = cluster.world();
    world.after(
        world.random().spread(20 * EventScheduler.MILLI, EventScheduler.SECOND),
        () -> {
          Membership membership = cluster.store().newest().orElseThrow();
          List<SimulatedMachine> frontEnds = cluster.running(Component.FRONTEND);
          for (Divergence found : membership.divergences()) {
            if (found.isDisputed() && !frontEnds.isEmpty()) {
              String side =
                  world.random().chance(0.5)
                      ? found.node()
                      : membership.primary(found.partition()).name();
              SimulatedProcess process = world.random().pick(frontEnds).process();
              process.input(
                  () ->
                      ((Database) process.node())
                          .keepReplica(
                              side,
                              true,
                              verdict ->
                                  world.tell("person", () -> "keeps " + side + ": " + verdict)));
            }
          }
          arbitrate(cluster);
        });
  }
}
