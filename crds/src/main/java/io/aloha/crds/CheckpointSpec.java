package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;

/** The {@code checkpoint} part of the spec. */
public final class CheckpointSpec {
  static final String INTERVAL_RULE = "must be at least 1s";
  static final String LOG_SIZE_RULE = "must be at least 1Mi";

  @JsonPropertyDescription(
      "A back end that has new log checkpoints at least this often. At least 1s.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Pattern(SpecUnits.DURATION)
  @Size(max = SpecUnits.MAX_LENGTH)
  @ValidationRule(value = "duration(self) >= duration('1s')", message = INTERVAL_RULE)
  public String interval = "5m";

  @JsonPropertyDescription(
      "It also checkpoints when its log outgrows both this and its last checkpoint. At least 1Mi.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Pattern(SpecUnits.BYTES)
  @Size(max = SpecUnits.MAX_LENGTH)
  @ValidationRule(value = "quantity(self).compareTo(quantity('1Mi')) >= 0", message = LOG_SIZE_RULE)
  public String logSize = "64Mi";
}
