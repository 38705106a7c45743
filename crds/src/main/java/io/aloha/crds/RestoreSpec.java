package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

/** The {@code restore} part of the spec. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(value = "has(self.backup) != has(self.from)", message = RestoreSpec.ONE_RULE)
@ValidationRule(
    value = "!has(self.storedAs) || has(self.from)",
    message = "storedAs " + RestoreSpec.STORED_AS_RULE)
public record RestoreSpec(
    @JsonPropertyDescription("An AlohaBackup in the same namespace.")
        @Pattern(ObjectNames.OBJECT)
        @Size(max = BackupLocationSpec.MAX_LENGTH)
        @Nullable String backup,
    @JsonPropertyDescription(
            "A location instead. By default its newest backup is loaded, and then its archive to the end.")
        @Nullable BackupLocationSpec from,
    @JsonPropertyDescription("The name of one backup at that location.") @Pattern(STORED_AS)
        @Nullable String storedAs,
    @JsonPropertyDescription(
            "Restores to the last epoch before this moment, such as 2026-12-21T15:30:00Z. The archive must cover it.")
        @Pattern(TIME)
        @Nullable String time) {
  static final String ONE_RULE = "must have either backup or from";
  static final String STORED_AS_RULE = "goes only with from";
  static final String NEW_RULE = "can be given only to a new cluster";
  static final String STORED_AS = "^[A-Za-z0-9][-._A-Za-z0-9]{0,199}$";
  static final String TIME =
      "^[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}([.][0-9]{1,9})?(Z|[-+][0-9]{2}:[0-9]{2})$";
}
