package io.aloha.chaos.kubernetes;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** Which Kubernetes node each member runs on. */
record MemberPlacement(Membership membership, Map<String, String> nodeByPod) {
  /**
   * Kubernetes only prefers to spread a group. Pods that share a node with a peer are moved first,
   * so that the loss of any one node can be survived.
   */
  static MemberPlacement spread(ClusterUnderTest cluster) {
    while (true) {
      MemberPlacement placement =
          new MemberPlacement(
              cluster.database.membership(),
              cluster.database.pods().stream()
                  .collect(Collectors.toMap(PodActions::name, pod -> pod.getSpec().getNodeName())));
      Optional<Member> crowded = placement.crowded();
      if (crowded.isEmpty()) {
        return placement;
      }
      Member member = crowded.get();
      cluster.withCordoned(
          List.of(placement.node(member)),
          () -> {
            if (member.component() == Component.BACKEND) {
              cluster.pods.deleteWithVolume(member.name());
            } else {
              cluster.pods.delete(member.name());
            }
            cluster.awaitReturn(member);
          });
      cluster.awaitWhole();
    }
  }

  String node(Member member) {
    return Objects.requireNonNull(nodeByPod.get(member.name()));
  }

  List<Member> on(String node) {
    return membership.members().stream().filter(member -> node(member).equals(node)).toList();
  }

  private Optional<Member> crowded() {
    return membership.members().stream()
        .filter(
            member ->
                ClusterUnderTest.peers(membership, member).stream()
                    .anyMatch(peer -> node(peer).equals(node(member))))
        .findFirst();
  }
}
