package io.aloha.engine.manager;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.host.Meters.Replicas;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ReplicaCountsTest {
  private final List<Member> members =
      List.of(
          replica("a", 0, Role.PRIMARY),
          replica("b", 0, Role.JOINING),
          replica("c", 0, Role.LEARNER),
          replica("d", 1, Role.PRIMARY));

  @Test
  void lagIsThatOfTheSlowestLearner() {
    assertThat(count(Map.of("a", 100L, "b", 98L, "c", 40L, "d", 100L)))
        .containsExactly(new Replicas(3, 1, 2, 60), new Replicas(1, 1, 0, 0));
  }

  @Test
  void membersThatDoNotAnswerAreNotCounted() {
    assertThat(count(Map.of("a", 100L, "b", 98L)))
        .containsExactly(new Replicas(3, 1, 1, 2), new Replicas(1, 0, 0, 0));
  }

  private List<Replicas> count(Map<String, Long> epochs) {
    List<Topology.Place> places =
        members.stream()
            .map(it -> new Topology.Place(it.name(), it.component(), it.partition(), List.of()))
            .toList();
    return ReplicaCounts.of(
        new Membership(1, 1, 1, "", ClusterSettings.DEFAULTS, SlotMap.even(2), members),
        new Topology(2, ClusterSettings.DEFAULTS, places),
        member -> Optional.ofNullable(epochs.get(member.name())));
  }

  private static Member replica(String name, int partition, Role role) {
    return new Member(name, Component.BACKEND, partition, role, name + ":1", 1, 1);
  }
}
