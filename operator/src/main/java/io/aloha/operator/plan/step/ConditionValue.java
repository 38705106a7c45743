package io.aloha.operator.plan.step;

import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.ConditionBuilder;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** A condition without its history. */
public record ConditionValue(String type, boolean holds, String reason, String message) {
  private static final int MAX_MESSAGE_CHARACTERS = 2_000;

  /** Keeps the time of the last transition from the conditions that were written before. */
  public Condition asCondition(HasMetadata resource, List<Condition> before, Instant now) {
    String status = holds ? "True" : "False";
    return new ConditionBuilder()
        .withType(type)
        .withStatus(status)
        .withReason(reason)
        .withMessage(message.substring(0, Math.min(message.length(), MAX_MESSAGE_CHARACTERS)))
        .withObservedGeneration(resource.getMetadata().getGeneration())
        .withLastTransitionTime(
            before.stream()
                .filter(
                    earlier -> earlier.getType().equals(type) && earlier.getStatus().equals(status))
                .map(Condition::getLastTransitionTime)
                .findFirst()
                .orElse(now.truncatedTo(ChronoUnit.SECONDS).toString()))
        .build();
  }
}
