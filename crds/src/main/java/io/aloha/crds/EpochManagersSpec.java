package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonMerge;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;

/** The {@code epochManagers} part of the spec. */
public final class EpochManagersSpec {
  static final int MAX_REPLICAS = 5;

  @JsonPropertyDescription(
      "How many epoch managers there are: a primary and its backups. One that is up suffices.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Min(1)
  @Max(MAX_REPLICAS)
  public int replicas = 2;

  @JsonPropertyDescription("Each epoch manager's CPU and memory.")
  @JsonSetter(nulls = Nulls.SKIP)
  @JsonMerge
  public ResourcesSpec resources = ResourcesSpec.withMemory("384Mi");
}
