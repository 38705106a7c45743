package io.aloha.chaos.simulator.fault;

import io.aloha.chaos.simulator.world.FrameInFlight;
import io.aloha.chaos.simulator.world.SeededRandom;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.WorldObserver;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.aloha.engine.message.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Faults that wait for a step of the protocol, and are then told which nodes take part in it. One
 * that waits for a frame to be sent strikes inside the sender's step, between two of its frames.
 */
final class FaultTriggers implements WorldObserver {
  private static final class Ambush {
    final Class<? extends Message> sign;
    final Consumer<List<SimulatedMachine>> strike;
    int framesToSkip;

    Ambush(
        Class<? extends Message> sign, int framesToSkip, Consumer<List<SimulatedMachine>> strike) {
      this.sign = sign;
      this.framesToSkip = framesToSkip;
      this.strike = strike;
    }
  }

  private final SimulatedCluster cluster;
  private final SeededRandom random;
  private final List<Ambush> atSending = new ArrayList<>();
  private final List<Ambush> atDelivery = new ArrayList<>();
  private final List<Consumer<List<SimulatedMachine>>> atPromotion = new ArrayList<>();
  private final List<Consumer<List<SimulatedMachine>>> atReshardStep = new ArrayList<>();
  private Membership before;

  FaultTriggers(SimulatedCluster cluster) {
    this.cluster = cluster;
    random = cluster.world().random();
    before = cluster.store().newest().orElseThrow();
  }

  void lay(ProtocolStep step, Consumer<List<SimulatedMachine>> strike) {
    if (step.sign == null) {
      (step == ProtocolStep.PROMOTION ? atPromotion : atReshardStep).add(strike);
    } else {
      int framesToSkip = random.below(before.partitions() * cluster.shape().replicas());
      (random.chance(0.5) ? atSending : atDelivery)
          .add(new Ambush(step.sign, framesToSkip, strike));
    }
  }

  void clear() {
    atSending.clear();
    atDelivery.clear();
    atPromotion.clear();
    atReshardStep.clear();
  }

  @Override
  public void sent(FrameInFlight envelope) {
    spring(atSending, envelope);
  }

  @Override
  public void delivered(FrameInFlight envelope) {
    spring(atDelivery, envelope);
  }

  @Override
  public void swapped(Membership next) {
    if (!atReshardStep.isEmpty()
        && !(next.layout().equals(before.layout()) && next.partitions() == before.partitions())) {
      strikeSoon(atReshardStep.remove(0), next.members().stream());
    }
    for (Member learner : before.members()) {
      Role role = next.member(learner.name()).map(Member::role).orElse(Role.LEARNER);
      if (!learner.role().inSync()
          && role != learner.role()
          && role != Role.LEARNER
          && !atPromotion.isEmpty()) {
        strikeSoon(
            atPromotion.remove(0),
            Stream.of(learner, next.primary(learner.partition()), next.manager()));
      }
    }
    before = next;
  }

  private void strikeSoon(Consumer<List<SimulatedMachine>> strike, Stream<Member> members) {
    List<SimulatedMachine> involved =
        members.map(member -> cluster.machine(member.name())).toList();
    cluster.world().after(random.spread(1, 30_000), () -> strike.accept(involved));
  }

  private void spring(List<Ambush> ambushes, FrameInFlight envelope) {
    for (int i = 0; i < ambushes.size(); i++) {
      Ambush ambush = ambushes.get(i);
      if (envelope.carries(ambush.sign) && ambush.framesToSkip-- == 0) {
        ambushes.remove(i);
        ambush.strike.accept(List.of(envelope.from(), envelope.to()));
        return;
      }
    }
  }
}
