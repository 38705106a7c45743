package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

/** What to back up, and where. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(value = "self == oldSelf", message = "cannot be changed; make another AlohaBackup")
public record AlohaBackupSpec(
    @JsonPropertyDescription("An AlohaCluster in the same namespace.")
        @Required
        @Pattern(ObjectNames.CLUSTER)
        String cluster,
    @JsonPropertyDescription("Where it goes. By default, the cluster's spec.backup.to.")
        @Nullable BackupLocationSpec to) {}
