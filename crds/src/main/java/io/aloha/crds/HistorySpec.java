package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;

/** The {@code history} part of the spec. */
public final class HistorySpec {
  static final String RETENTION_RULE = "must be at most 1h";

  @JsonPropertyDescription(
      "How long past versions stay readable, from 0s to 1h. They take memory, and a checkpoint drops only log that is older.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Pattern(SpecUnits.DURATION)
  @Size(max = SpecUnits.MAX_LENGTH)
  @ValidationRule(value = "duration(self) <= duration('1h')", message = RETENTION_RULE)
  public String retention = "10s";
}
