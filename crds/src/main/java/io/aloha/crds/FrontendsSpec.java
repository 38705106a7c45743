package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonMerge;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;

/** The {@code frontends} part of the spec. */
public final class FrontendsSpec {
  static final int MAX_REPLICAS = 64;

  @JsonPropertyDescription(
      "How many front ends there are. All serve clients, and each is another's backup.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Min(1)
  @Max(MAX_REPLICAS)
  public int replicas = 2;

  @JsonPropertyDescription("Each front end's CPU and memory.")
  @JsonSetter(nulls = Nulls.SKIP)
  @JsonMerge
  public ResourcesSpec resources = ResourcesSpec.withMemory("512Mi");
}
