package io.aloha.chaos.kubernetes;

import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** Which Kubernetes node each member runs on. */
record Placement(Membership membership, Map<String, String> nodeByPod) {
  /**
   * Kubernetes only prefers to spread a group. Pods that share a node with a peer are moved first,
   * so that the loss of any one node can be survived.
   */
  static Placement spread(Stage stage) {
    while (true) {
      Placement placement =
          new Placement(
              stage.database.membership(),
              stage.database.pods().stream()
                  .collect(Collectors.toMap(Pods::name, pod -> pod.getSpec().getNodeName())));
      Optional<Member> crowded = placement.crowded();
      if (crowded.isEmpty()) {
        return placement;
      }
      Member member = crowded.get();
      stage.withCordoned(
          List.of(placement.node(member)),
          () -> {
            if (member.component() == Component.BACKEND) {
              stage.pods.deleteWithVolume(member.name());
            } else {
              stage.pods.delete(member.name());
            }
            stage.awaitReturn(member);
          });
      stage.awaitWhole();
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
                Stage.peers(membership, member).stream()
                    .anyMatch(peer -> node(peer).equals(node(member))))
        .findFirst();
  }
}
