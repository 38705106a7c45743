package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.kubernetes.api.model.Condition;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the operator last saw of a cluster. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record AlohaClusterStatus(
    @JsonPropertyDescription("The generation of the spec that this status describes.")
        long observedGeneration,
    @JsonPropertyDescription(
            "Ready: every wanted node is up, in sync and on the current spec. Progressing: the operator is still moving the cluster toward the spec; when it is false and Ready is too, the reason says what blocks it. Available: it serves reads and writes. Degraded: some group lacks a replica. Secured: its certificates and passwords are usable. Where they apply: ReplicasAgree, Monitored, ReshardRefused, Restored, BackedUp and Archiving.")
        List<Condition> conditions,
    @JsonPropertyDescription("How many of the wanted pods are ready, such as 7/8.")
        String readyPods,
    @JsonPropertyDescription(
            "The membership's version, which rises with every failover and change; 0 while there is none.")
        long membershipVersion,
    @JsonPropertyDescription("Why that version was made.") @Nullable String membershipCause,
    @JsonPropertyDescription("The nodes of the membership.") List<MemberStatus> members,
    @JsonPropertyDescription("The epoch managers, the front ends and each partition.")
        List<GroupStatus> groups,
    @JsonPropertyDescription(
            "The level in force, and whether it can rise. Present once there is a membership.")
        @Nullable LevelStatus level,
    @JsonPropertyDescription("Present while pods are still to be restarted.")
        @Nullable RolloutStatus rollout,
    @JsonPropertyDescription("Present while the number of partitions changes.")
        @Nullable ReshardStatus reshard,
    @JsonPropertyDescription("The time of the data in the newest complete AlohaBackup.")
        @Nullable String lastBackupTime,
    @JsonPropertyDescription("When the schedule last started a backup.")
        @Nullable String lastScheduleTime,
    @JsonPropertyDescription("When the first of the certificates that the nodes use expires.")
        @Nullable String certificateExpiry) {

  /** An operator of an earlier release wrote no groups. */
  public AlohaClusterStatus {
    groups = Objects.requireNonNullElse(groups, List.of());
  }

  public Optional<Condition> condition(String type) {
    return conditions.stream().filter(condition -> condition.getType().equals(type)).findFirst();
  }

  /** Nodes that stand in for each other. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record GroupStatus(
      @JsonPropertyDescription("The name of the group and its StatefulSet.") String name,
      @JsonPropertyDescription("Its primary. Front ends have none, as all serve.")
          @Nullable String primary,
      @JsonPropertyDescription("How many of its members are in sync and ready.") int inSync,
      @JsonPropertyDescription("How many the spec asks for.") int replicas) {}

  /** The level in force, and what keeps it there. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record LevelStatus(
      @JsonPropertyDescription("The level in force.") int current,
      @JsonPropertyDescription(
              "Whether every node knows a higher level. Absent while no epoch manager answers the operator.")
          @Nullable Boolean canRise,
      @JsonPropertyDescription(
              "The nodes that keep the level from rising, because they run an older release or do not answer.")
          List<String> heldBackBy,
      @JsonPropertyDescription("The same in a sentence, with what to do next.") String message) {}

  /** How far a rollout has come. */
  public record RolloutStatus(
      @JsonPropertyDescription("The pods that need no restart.") int updated,
      @JsonPropertyDescription("The pods that are wanted.") int pods) {}

  /** How far a change of the number of partitions has come. */
  public record ReshardStatus(
      @JsonPropertyDescription("The partitions that have members.") int partitions,
      @JsonPropertyDescription("The partitions that the spec asks for.") int wanted,
      @JsonPropertyDescription("How many of the 16,384 slots are still in the wrong partition.")
          int slotsToMove) {}

  /** One node of the membership. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record MemberStatus(
      @JsonPropertyDescription("The name of the node and its pod.") String name,
      @JsonPropertyDescription("frontend, backend or epoch-manager.") String component,
      @JsonPropertyDescription("A back end's partition.") @Nullable Integer partition,
      @JsonPropertyDescription("primary, backup or learner.") String role,
      @JsonPropertyDescription("The front end that settles this one's transactions if it fails.")
          @Nullable String backup) {}
}
