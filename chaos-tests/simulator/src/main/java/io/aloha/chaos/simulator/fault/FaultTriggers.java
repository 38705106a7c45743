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
 * that waits for a frame to be sent is injected inside the sender's step, between two of its
 * frames.
 */
final class FaultTriggers implements WorldObserver {
  private static final class Trigger {
    final Class<? extends Message> sign;
    final Consumer<List<SimulatedMachine>> inject;
    int framesToSkip;

    Trigger(
        Class<? extends Message> sign, int framesToSkip, Consumer<List<SimulatedMachine>> inject) {
      this.sign = sign;
      this.framesToSkip = framesToSkip;
      this.inject = inject;
    }
  }

  private final SimulatedCluster cluster;
  private final SeededRandom random;
  private final List<Trigger> atSending = new ArrayList<>();
  private final List<Trigger> atDelivery = new ArrayList<>();
  private final List<Consumer<List<SimulatedMachine>>> atPromotion = new ArrayList<>();
  private final List<Consumer<List<SimulatedMachine>>> atReshardStep = new ArrayList<>();
  private Membership before;

  FaultTriggers(SimulatedCluster cluster) {
    this.cluster = cluster;
    random = cluster.world().random();
    before = cluster.store().newest().orElseThrow();
  }

  void arm(ProtocolStep step, Consumer<List<SimulatedMachine>> inject) {
    if (step.sign == null) {
      (step == ProtocolStep.PROMOTION ? atPromotion : atReshardStep).add(inject);
    } else {
      int framesToSkip = random.below(before.partitions() * cluster.shape().replicas());
      (random.chance(0.5) ? atSending : atDelivery)
          .add(new Trigger(step.sign, framesToSkip, inject));
    }
  }

  void clear() {
    atSending.clear();
    atDelivery.clear();
    atPromotion.clear();
    atReshardStep.clear();
  }

  @Override
  public void sent(FrameInFlight frame) {
    fire(atSending, frame);
  }

  @Override
  public void delivered(FrameInFlight frame) {
    fire(atDelivery, frame);
  }

  @Override
  public void swapped(Membership next) {
    if (!atReshardStep.isEmpty()
        && !(next.layout().equals(before.layout()) && next.partitions() == before.partitions())) {
      injectSoon(atReshardStep.remove(0), next.members().stream());
    }
    for (Member learner : before.members()) {
      Role role = next.member(learner.name()).map(Member::role).orElse(Role.LEARNER);
      if (!learner.role().inSync()
          && role != learner.role()
          && role != Role.LEARNER
          && !atPromotion.isEmpty()) {
        injectSoon(
            atPromotion.remove(0),
            Stream.of(learner, next.primary(learner.partition()), next.manager()));
      }
    }
    before = next;
  }

  private void injectSoon(Consumer<List<SimulatedMachine>> inject, Stream<Member> members) {
    List<SimulatedMachine> involved =
        members.map(member -> cluster.machine(member.name())).toList();
    cluster.world().after(random.spread(1, 30_000), () -> inject.accept(involved));
  }

  private void fire(List<Trigger> armed, FrameInFlight frame) {
    for (int i = 0; i < armed.size(); i++) {
      Trigger trigger = armed.get(i);
      if (frame.carries(trigger.sign) && trigger.framesToSkip-- == 0) {
        armed.remove(i);
        trigger.inject.accept(List.of(frame.from(), frame.to()));
        return;
      }
    }
  }
}
