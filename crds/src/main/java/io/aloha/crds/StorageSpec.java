package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

/** A back end's volume. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(
    value =
        "has(self.storageClassName) == has(oldSelf.storageClassName) && (!has(self.storageClassName) || self.storageClassName == oldSelf.storageClassName)",
    message = "storageClassName " + StorageSpec.FIXED_RULE)
public final class StorageSpec {
  static final String CLASS_NAME = "^([a-z0-9]([-.a-z0-9]*[a-z0-9])?)?$";
  static final int MAX_CLASS_NAME_LENGTH = 253;
  static final String SIZE_RULE = "must be at least 256Mi";
  static final String GROWTH_RULE = "cannot be lowered, as volumes only grow";
  static final String FIXED_RULE = "cannot be changed, as the volumes already exist";

  @JsonPropertyDescription(
      "The size of each volume, at least 256Mi. Raising it grows the volumes; it cannot be lowered.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Pattern(SpecUnits.BYTES)
  @Size(max = SpecUnits.MAX_LENGTH)
  @ValidationRule(value = "quantity(self).compareTo(quantity('256Mi')) >= 0", message = SIZE_RULE)
  @ValidationRule(value = "quantity(self).compareTo(quantity(oldSelf)) >= 0", message = GROWTH_RULE)
  public String size = "1Gi";

  @JsonPropertyDescription(
      "The volumes' StorageClass; by default, Kubernetes' default class. Cannot be changed.")
  @Pattern(CLASS_NAME)
  @Size(max = MAX_CLASS_NAME_LENGTH)
  public @Nullable String storageClassName;

  @JsonPropertyDescription(
      "Whether deleting the cluster deletes its volumes, and so all its data. If they are kept, a new cluster of the same name finds them.")
  public boolean deleteWithCluster;
}
