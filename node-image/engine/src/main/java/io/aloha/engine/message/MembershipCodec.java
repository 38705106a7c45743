package io.aloha.engine.message;

import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.EpochPolicy;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.RequestProgress;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import java.util.List;

/** The binary form of a membership, on the wire and on volumes. */
final class MembershipCodec {
  private MembershipCodec() {}

  static void write(Membership membership, Encoder out) {
    ClusterSettings settings = membership.settings();
    out.number(membership.version())
        .i64(membership.clusterId())
        .number(membership.lineage())
        .text(membership.cause());
    // Sized, so that a later release can add settings at the end.
    int start = out.beginSized();
    out.number(settings.failureTimeoutMillis())
        .number(settings.minInSync())
        .number(settings.checkpointIntervalMillis())
        .number(settings.checkpointLogBytes())
        .number(settings.historyMillis());
    EpochPolicy policy = settings.epochPolicy();
    out.choice(policy.mode()).number(policy.writeMillis()).number(policy.readMillis());
    out.number(policy.fanOut());
    boolean statesLevel = membership.level() != Levels.FIRST;
    if (statesLevel) {
      out.number(membership.level());
    }
    out.endSized(start);
    LayoutCodec.write(membership.layout(), out);
    RequestProgress agenda = membership.agenda();
    out.i64(agenda.restore())
        .number(agenda.leastEpoch())
        .i64(agenda.checkpoint())
        .text(agenda.refusal());
    out.list(membership.members(), MembershipCodec::writeMember);
    if (statesLevel) {
      out.list(membership.divergences(), MembershipCodec::writeDivergence);
    }
  }

  static Membership read(Decoder in) {
    long version = in.number();
    long clusterId = in.i64();
    long lineage = in.number();
    String cause = in.text();
    Decoder sized = in.sized(new Decoder());
    ClusterSettings settings = readSettings(sized);
    int level = sized.hasRemaining() ? sized.bounded(Integer.MAX_VALUE) : Levels.FIRST;
    return new Membership(
        version,
        clusterId,
        lineage,
        cause,
        settings,
        LayoutCodec.read(in),
        new RequestProgress(in.i64(), in.number(), in.i64(), in.text()),
        in.list(MembershipCodec::readMember),
        level,
        level == Levels.FIRST ? List.of() : in.list(MembershipCodec::readDivergence));
  }

  private static void writeDivergence(Divergence divergence, Encoder out) {
    out.text(divergence.node())
        .number(divergence.partition())
        .i64(divergence.volumeId())
        .number(divergence.epoch())
        .number(divergence.timeMillis())
        .choice(divergence.state());
  }

  private static Divergence readDivergence(Decoder in) {
    return new Divergence(
        in.text(),
        in.bounded(SlotMap.SLOTS),
        in.i64(),
        in.number(),
        in.number(),
        in.oneOf(Divergence.State.values()));
  }

  private static ClusterSettings readSettings(Decoder in) {
    return new ClusterSettings(
        in.number(),
        in.bounded(Integer.MAX_VALUE),
        in.number(),
        in.number(),
        in.number(),
        new EpochPolicy(
            in.oneOf(EpochPolicy.Mode.values()),
            in.number(),
            in.number(),
            in.hasRemaining() ? in.bounded(Integer.MAX_VALUE) : EpochPolicy.FLAT));
  }

  private static void writeMember(Member member, Encoder out) {
    out.text(member.name())
        .choice(member.component())
        .number(member.partition() + 1L)
        .choice(member.role())
        .text(member.address())
        .i64(member.incarnation())
        .i64(member.identity());
  }

  private static Member readMember(Decoder in) {
    return new Member(
        in.text(),
        in.oneOf(Component.values()),
        in.bounded(SlotMap.SLOTS) - 1,
        in.oneOf(Role.values()),
        in.text(),
        in.i64(),
        in.i64());
  }
}
