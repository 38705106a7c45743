package io.aloha.chaos.simulator.fault;

import io.aloha.chaos.simulator.world.Cluster;
import io.aloha.chaos.simulator.world.Dice;
import io.aloha.chaos.simulator.world.Envelope;
import io.aloha.chaos.simulator.world.Machine;
import io.aloha.chaos.simulator.world.Observer;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Role;
import io.aloha.engine.message.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Faults that wait for a step of the protocol, and are then told which nodes take part in it. One
 * that waits for a frame to be sent strikes inside the sender's step, between two of its frames.
 */
final class Ambushes implements Observer {
  private static final class Ambush {
    final Class<? extends Message> sign;
    final Consumer<List<Machine>> strike;
    int framesToSkip;

    Ambush(Class<? extends Message> sign, int framesToSkip, Consumer<List<Machine>> strike) {
      this.sign = sign;
      this.framesToSkip = framesToSkip;
      this.strike = strike;
    }
  }

  private final Cluster cluster;
  private final Dice dice;
  private final List<Ambush> atSending = new ArrayList<>();
  private final List<Ambush> atDelivery = new ArrayList<>();
  private final List<Consumer<List<Machine>>> atPromotion = new ArrayList<>();
  private final List<Consumer<List<Machine>>> atReshardStep = new ArrayList<>();
  private Membership before;

  Ambushes(Cluster cluster) {
    this.cluster = cluster;
    dice = cluster.world().dice();
    before = cluster.store().newest().orElseThrow();
  }

  void lay(Moment moment, Consumer<List<Machine>> strike) {
    if (moment.sign == null) {
      (moment == Moment.PROMOTION ? atPromotion : atReshardStep).add(strike);
    } else {
      int framesToSkip = dice.below(before.partitions() * cluster.shape().replicas());
      (dice.chance(0.5) ? atSending : atDelivery)
          .add(new Ambush(moment.sign, framesToSkip, strike));
    }
  }

  void clear() {
    atSending.clear();
    atDelivery.clear();
    atPromotion.clear();
    atReshardStep.clear();
  }

  @Override
  public void sent(Envelope envelope) {
    spring(atSending, envelope);
  }

  @Override
  public void delivered(Envelope envelope) {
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

  private void strikeSoon(Consumer<List<Machine>> strike, Stream<Member> members) {
    List<Machine> involved = members.map(member -> cluster.machine(member.name())).toList();
    cluster.world().after(dice.spread(1, 30_000), () -> strike.accept(involved));
  }

  private void spring(List<Ambush> ambushes, Envelope envelope) {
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
