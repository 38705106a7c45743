package io.aloha.operator.plan;

import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.AlohaClusterStatus.MemberStatus;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.operator.observe.Observation;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.ConditionBuilder;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;

/** Builds a cluster's status. It changes only when the cluster does. */
public final class Statuses {
  private static final int MAX_MESSAGE_CHARACTERS = 2_000;

  private Statuses() {}

  public static AlohaClusterStatus of(Observation seen, Verdict verdict) {
    Membership membership = seen.membership();
    List<String> wanted = seen.wanted();
    long ready =
        seen.pods().stream().filter(pod -> pod.ready() && wanted.contains(pod.name())).count();
    return new AlohaClusterStatus(
        seen.cluster().getMetadata().getGeneration(),
        List.of(
            condition(seen, "Ready", verdict.ready(), verdict),
            condition(seen, "Progressing", verdict.progressing(), verdict)),
        ready + "/" + wanted.size(),
        membership == null ? 0 : membership.version(),
        membership == null ? null : membership.cause(),
        membership == null
            ? List.of()
            : membership.members().stream().map(member -> member(membership, member)).toList(),
        List.of(),
        null,
        null,
        null,
        null);
  }

  private static MemberStatus member(Membership membership, Member member) {
    return new MemberStatus(
        member.name(),
        member.component().label(),
        member.component() == Component.BACKEND ? member.partition() : null,
        member.role().label(),
        member.component() == Component.FRONTEND
            ? membership.backupOf(member).map(Member::name).orElse(null)
            : null);
  }

  private static Condition condition(
      Observation seen, String type, boolean holds, Verdict verdict) {
    String status = holds ? "True" : "False";
    String since =
        Stream.ofNullable(seen.cluster().getStatus())
            .flatMap(before -> before.conditions().stream())
            .filter(before -> before.getType().equals(type) && before.getStatus().equals(status))
            .map(Condition::getLastTransitionTime)
            .findFirst()
            .orElse(seen.now().truncatedTo(ChronoUnit.SECONDS).toString());
    String message = verdict.message();
    return new ConditionBuilder()
        .withType(type)
        .withStatus(status)
        .withReason(verdict.reason())
        .withMessage(message.substring(0, Math.min(message.length(), MAX_MESSAGE_CHARACTERS)))
        .withObservedGeneration(seen.cluster().getMetadata().getGeneration())
        .withLastTransitionTime(since)
        .build();
  }
}
