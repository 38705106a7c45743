package io.aloha.server.status;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.LevelOutlook;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.host.NodeStatus;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;

/** The reply to {@code ALOHA.STATUS} and to {@code GET /status}. */
public final class StatusJson {
  private StatusJson() {}

  public static String of(NodeStatus status, Function<String, OptionalLong> pidOfNode) {
    Membership membership = status.membership();
    LevelOutlook outlook = status.outlook();
    JsonArray nodes = new JsonArray();
    JsonArray divergences = new JsonArray();
    if (membership != null) {
      membership.members().forEach(member -> nodes.add(node(membership, member, pidOfNode)));
      membership.divergences().forEach(found -> divergences.add(divergence(found)));
    }
    return new JsonObject()
        .put("version", membership == null ? 0 : membership.version())
        .put("ready", status.complete())
        .put("detail", status.detail())
        .put("cause", membership == null ? "" : membership.cause())
        .put("history", membership == null ? "" : history(membership))
        .put("restoring", membership != null && membership.agenda().isRestoring())
        .put("level", membership == null ? 0 : membership.level())
        .put("reachableLevel", outlook == null ? null : outlook.reachable())
        .put("heldBackBy", new JsonArray(outlook == null ? List.of() : outlook.heldBackBy()))
        .put("divergences", divergences)
        .put("nodes", nodes)
        .encode();
  }

  private static String history(Membership membership) {
    return HexFormat.of().toHexDigits(membership.clusterId()) + "-" + membership.lineage();
  }

  private static JsonObject divergence(Divergence divergence) {
    return new JsonObject()
        .put("node", divergence.node())
        .put("partition", divergence.partition())
        .put("state", divergence.state().label())
        .put("epoch", divergence.epoch())
        .put("time", Instant.ofEpochMilli(divergence.timeMillis()).toString())
        .put("detail", divergence.describe());
  }

  private static JsonObject node(
      Membership membership, Member member, Function<String, OptionalLong> pidOfNode) {
    boolean frontEnd = member.component() == Component.FRONTEND;
    JsonObject node =
        new JsonObject()
            .put("name", member.name())
            .put("component", member.component().label())
            .put("partition", member.partition() == Member.NO_PARTITION ? null : member.partition())
            .put("role", member.role().label())
            .put("address", member.address())
            .put(
                "backup",
                frontEnd ? membership.backupOf(member).map(Member::name).orElse(null) : null);
    pidOfNode.apply(member.name()).ifPresent(pid -> node.put("pid", pid));
    return node;
  }
}
