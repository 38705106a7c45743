package io.aloha.tools.plugin;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A cluster's status, laid out for people. */
final class ResourceStatusView {
  private ResourceStatusView() {}

  static List<String> lines(AlohaCluster cluster) {
    AlohaClusterStatus status = cluster.getStatus();
    String name = cluster.getMetadata().getName();
    if (status == null) {
      return List.of(name + " has no status yet; is the operator running?");
    }
    List<String> lines = new ArrayList<>();
    lines.add(name + ": " + status.readyPods() + " pods ready");
    if (status.observedGeneration() != cluster.getMetadata().getGeneration()) {
      lines.add("The operator has not yet seen the newest spec");
    }
    if (status.membershipVersion() > 0) {
      lines.add(
          "Membership version %d: %s"
              .formatted(status.membershipVersion(), status.membershipCause()));
    }
    Optional.ofNullable(status.level()).ifPresent(level -> lines.add("Level: " + level.message()));
    Optional.ofNullable(status.rollout())
        .ifPresent(
            rollout ->
                lines.add(
                    "Rollout: %d of %d pods updated".formatted(rollout.updated(), rollout.pods())));
    Optional.ofNullable(status.reshard())
        .ifPresent(
            reshard ->
                lines.add(
                    "Reshard to %d partitions: %d slots to move"
                        .formatted(reshard.wanted(), reshard.slotsToMove())));
    lines.add("");
    lines.addAll(
        table(
            List.of("GROUP", "IN SYNC", "PRIMARY"),
            status.groups().stream()
                .map(
                    group ->
                        List.of(
                            group.name(),
                            group.inSync() + "/" + group.replicas(),
                            Objects.toString(group.primary(), "-")))));
    lines.add("");
    lines.addAll(
        table(
            List.of("CONDITION", "STATUS", "REASON", "MESSAGE"),
            status.conditions().stream()
                .map(
                    it -> List.of(it.getType(), it.getStatus(), it.getReason(), it.getMessage()))));
    return lines;
  }

  private static List<String> table(List<String> titles, Stream<List<String>> body) {
    List<List<String>> rows = Stream.concat(Stream.of(titles), body).toList();
    String format =
        IntStream.range(0, titles.size())
            .mapToObj(
                column ->
                    "%-"
                        + rows.stream()
                            .mapToInt(row -> row.get(column).length())
                            .max()
                            .orElseThrow()
                        + "s")
            .collect(Collectors.joining("  "));
    return rows.stream().map(row -> format.formatted(row.toArray()).stripTrailing()).toList();
  }
}
