package io.aloha.server.resp;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.host.NodeStatus;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.HexFormat;
import java.util.OptionalLong;
import java.util.function.Function;

/** The reply to {@code ALOHA.STATUS}. */
final class StatusJson {
  private StatusJson() {}

  static String of(NodeStatus status, Function<String, OptionalLong> pidOfNode) {
    Membership membership = status.membership();
    JsonArray nodes = new JsonArray();
    if (membership != null) {
      membership.members().forEach(member -> nodes.add(node(membership, member, pidOfNode)));
    }
    return new JsonObject()
        .put("version", membership == null ? 0 : membership.version())
        .put("ready", status.complete())
        .put("detail", status.detail())
        .put("cause", membership == null ? "" : membership.cause())
        .put("history", membership == null ? "" : history(membership))
        .put("restoring", membership != null && membership.agenda().isRestoring())
        .put("nodes", nodes)
        .encode();
  }

  private static String history(Membership membership) {
    return HexFormat.of().toHexDigits(membership.clusterId()) + "-" + membership.lineage();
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
