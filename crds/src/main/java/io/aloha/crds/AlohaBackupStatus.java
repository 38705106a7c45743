package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.kubernetes.api.model.Condition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How far a backup has come. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record AlohaBackupStatus(
    @JsonPropertyDescription("Pending, Running, Complete or Failed. The last two are final.")
        String phase,
    @JsonPropertyDescription(
            "Complete, whose reason and message say what it waits for or why it failed.")
        List<Condition> conditions,
    @JsonPropertyDescription("Where it is stored.") @Nullable BackupLocationSpec location,
    @JsonPropertyDescription("Its name there.") @Nullable String storedAs,
    @JsonPropertyDescription("How much is done, from 0 to 100.") int percent,
    @JsonPropertyDescription("The keys written so far.") long keys,
    @JsonPropertyDescription("The bytes written so far.") long bytes,
    @JsonPropertyDescription("The version of the data that a complete backup holds.")
        @Nullable Long version,
    @JsonPropertyDescription("The time of that version, by the cluster's clock.")
        @Nullable String time) {
  public static final String PENDING = "Pending";
  public static final String RUNNING = "Running";
  public static final String COMPLETE = "Complete";
  public static final String FAILED = "Failed";

  /** Whether it is complete or has failed. */
  public boolean hasEnded() {
    return phase.equals(COMPLETE) || phase.equals(FAILED);
  }
}
