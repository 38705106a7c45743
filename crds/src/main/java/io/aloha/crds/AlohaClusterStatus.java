package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.kubernetes.api.model.Condition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the operator last saw of a cluster. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record AlohaClusterStatus(
    @JsonPropertyDescription("The generation of the spec that this status describes.")
        long observedGeneration,
    @JsonPropertyDescription(
            "Ready: every wanted node is up, in sync and on the current spec. Progressing: the operator is still moving the cluster toward the spec; when it is false and Ready is too, the reason says what blocks it.")
        List<Condition> conditions,
    @JsonPropertyDescription("How many of the wanted pods are ready, such as 7/8.")
        String readyPods,
    @JsonPropertyDescription(
            "The membership's version, which rises with every failover and change; 0 while there is none.")
        long membershipVersion,
    @JsonPropertyDescription("Why that version was made.") @Nullable String membershipCause,
    @JsonPropertyDescription("The nodes of the membership.") List<MemberStatus> members) {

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
