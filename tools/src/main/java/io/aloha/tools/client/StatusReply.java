package io.aloha.tools.client;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Role;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A front end's view of its cluster: the reply to {@code ALOHA.STATUS}.
 *
 * @param version the membership's, or 0 before there is one
 * @param ready whether the cluster serves and matches its topology
 * @param detail why it is not ready
 * @param cause why this version was made
 * @param history names the line of epochs: it is new in a new cluster and after a forced recovery
 * @param restoring whether the cluster awaits its data, and serves none
 * @param level the level in force. The first release states none, and is at the first level.
 * @param reachableLevel the highest level that every node knows, if the front end has learned that
 * @param heldBackBy the nodes that keep the reachable level down, by being older or silent
 * @param divergences the replicas whose data has been found to differ from their partition's
 */
public record StatusReply(
    long version,
    boolean ready,
    String detail,
    String cause,
    String history,
    boolean restoring,
    int level,
    @Nullable Integer reachableLevel,
    List<String> heldBackBy,
    List<DivergedReplica> divergences,
    List<Node> nodes) {
  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  public StatusReply {
    detail = Objects.requireNonNullElse(detail, "");
    cause = Objects.requireNonNullElse(cause, "");
    history = Objects.requireNonNullElse(history, "");
    level = Math.max(level, Levels.FIRST);
    heldBackBy = List.copyOf(Objects.requireNonNullElse(heldBackBy, List.of()));
    divergences = List.copyOf(Objects.requireNonNullElse(divergences, List.of()));
    nodes = List.copyOf(nodes);
  }

  /**
   * A replica whose data differs, or differed.
   *
   * @param state disputed, outvoted or repaired
   * @param detail one sentence for people
   */
  public record DivergedReplica(String node, int partition, String state, String detail) {}

  /**
   * One member.
   *
   * @param backup the front end that stands in for this one
   * @param pid known only in a local cluster
   */
  public record Node(
      String name,
      String component,
      @Nullable Integer partition,
      String role,
      String address,
      @Nullable String backup,
      @Nullable Long pid) {
    boolean isPrimary(Component kind) {
      return component.equals(kind.label()) && role.equals(Role.PRIMARY.label());
    }
  }

  public static StatusReply parse(String json) {
    try {
      return JSON.readValue(json, StatusReply.class);
    } catch (JsonProcessingException e) {
      throw new HaltException("cannot read the front end's status: " + e.getOriginalMessage());
    }
  }

  public Optional<Node> node(String name) {
    return nodes.stream().filter(node -> node.name().equals(name)).findFirst();
  }

  /** The primary back end of a partition. */
  public Node primary(int partition) {
    return nodes.stream()
        .filter(node -> node.isPrimary(Component.BACKEND))
        .filter(node -> Objects.equals(node.partition(), partition))
        .findFirst()
        .orElseThrow();
  }

  /** The primary epoch manager. */
  public Node manager() {
    return nodes.stream()
        .filter(node -> node.isPrimary(Component.EPOCH_MANAGER))
        .findFirst()
        .orElseThrow();
  }
}
