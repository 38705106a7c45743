package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotMove;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Brings about a catch-up, a checkpoint or a reshard, and stops a node in the middle of it. What is
 * seen while that node stands still proves the moment; if it has passed, it is brought about again.
 */
final class PhaseInterrupter {
  /** A warm node writes its checkpoint in milliseconds, so most attempts on it may miss. */
  private static final int ATTEMPTS = 60;

  private static final Duration GLANCE = Duration.ofMillis(1);
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final ProcessCluster cluster;
  private final FaultContext context;

  PhaseInterrupter(ProcessCluster cluster, FaultContext context) {
    this.cluster = cluster;
    this.context = context;
  }

  /**
   * A replica that was away for a checkpoint is copying a snapshot.
   *
   * @param spare whether the victim's data must be dispensable, which the source's is not
   */
  FaultVictim catchUp(boolean spare) throws IOException {
    ChaosNode learner = context.pick(cluster.all(Component.BACKEND));
    boolean atSource = !spare && context.random().nextBoolean();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      context.strike("kill -9 of " + learner + ", so that it must catch up", List.of());
      new KillFaults(cluster, context).killWhileSpare(learner);
      ChaosNode source = cluster.node(cluster.membership().primary(learner.place().partition()));
      List<Path> old = source.volume().checkpoints();
      cluster.requestCheckpoint();
      context.await(
          "a checkpoint on " + source, () -> !old.containsAll(source.volume().checkpoints()));
      List<Path> leftovers = learner.volume().drafts();
      learner.start();
      BooleanSupplier copying =
          () ->
              !leftovers.containsAll(learner.volume().drafts())
                  && role(learner).equals(Optional.of(Role.LEARNER));
      if (pin(learner, copying, () -> role(learner).filter(Role::inSync).isPresent())) {
        context.tookEffect(learner + " was copying a snapshot from " + source);
        return new FaultVictim(atSource ? source : learner, learner);
      }
      cluster.awaitWhole();
    }
    throw missed("a catch-up");
  }

  FaultVictim checkpoint() throws IOException {
    ChaosNode writer = context.pick(cluster.all(Component.BACKEND));
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      List<Path> old = writer.volume().checkpoints();
      cluster.requestCheckpoint();
      if (pin(
          writer,
          () -> !writer.volume().drafts().isEmpty(),
          () -> !old.containsAll(writer.volume().checkpoints()))) {
        context.tookEffect(writer + " was writing a checkpoint");
        return new FaultVictim(writer, writer);
      }
      cluster.awaitWhole();
    }
    throw missed("a checkpoint");
  }

  /**
   * Slots are on their way to or from the victim's partition.
   *
   * @param spare whether the victim must have old data and outlast the reshard
   */
  FaultVictim reshard(boolean spare) throws IOException {
    int choice = context.random().nextInt(Integer.MAX_VALUE);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      int partitions = cluster.reshard();
      BooleanSupplier done = () -> cluster.membership().layout().isBalancedOver(partitions);
      watch(() -> move().isPresent() || done.getAsBoolean());
      Optional<SlotMove> seen = move();
      if (seen.isPresent()) {
        List<ChaosNode> involved = new ArrayList<>(cluster.replicas(seen.get().source()));
        involved.addAll(cluster.replicas(seen.get().target()));
        involved.removeIf(node -> spare && !cluster.isLasting(node));
        ChaosNode victim = involved.get(choice % involved.size());
        if (pin(victim, () -> move().equals(seen), () -> true)) {
          context.tookEffect("the membership was moving " + seen.get());
          return new FaultVictim(victim, victim);
        }
      }
      cluster.awaitWhole();
    }
    throw missed("a reshard");
  }

  private boolean pin(ChaosNode node, BooleanSupplier moment, BooleanSupplier over)
      throws IOException {
    watch(() -> moment.getAsBoolean() || over.getAsBoolean());
    node.signal("STOP");
    watch(node::isFrozen);
    if (moment.getAsBoolean()) {
      return true;
    }
    node.signal("CONT");
    return false;
  }

  /** Polls far more often than {@link FaultContext#await} does. */
  private void watch(BooleanSupplier condition) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      cluster.checkAlive();
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException(
            "the moment did not come in " + PATIENCE.toSeconds() + " s");
      }
      context.hold(GLANCE);
    }
  }

  private Optional<Role> role(ChaosNode node) {
    return cluster.membership().member(node.name()).map(Member::role);
  }

  private Optional<SlotMove> move() {
    return Optional.ofNullable(cluster.membership().layout().move());
  }

  private static IllegalStateException missed(String what) {
    return new IllegalStateException(
        "%s ended too soon to be struck, %d times".formatted(what, ATTEMPTS));
  }
}
