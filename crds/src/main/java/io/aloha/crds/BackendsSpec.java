package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonMerge;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;

/** The {@code backends} part of the spec. */
@ValidationRule(
    value = "self.minInSync <= self.replicas",
    message = "minInSync " + BackendsSpec.MIN_IN_SYNC_RULE)
public final class BackendsSpec {
  static final int MAX_PARTITIONS = 256;
  static final int MAX_REPLICAS = 7;
  static final String MIN_IN_SYNC_RULE = "must be at most replicas";
  static final String REBUILD_RULE = "must be at least 10s";

  @JsonPropertyDescription(
      "How many shards the keys are spread over. A change moves slots between them while the cluster serves.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Min(1)
  @Max(MAX_PARTITIONS)
  public int partitions = 2;

  @JsonPropertyDescription("How many copies of each partition there are, the primary included.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Min(1)
  @Max(MAX_REPLICAS)
  public int replicas = 2;

  @JsonPropertyDescription(
      "Writes to a partition with fewer in-sync replicas are refused. At most replicas.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Min(1)
  @Max(MAX_REPLICAS)
  public int minInSync = 1;

  @JsonPropertyDescription(
      "How long a pod's node or volume may be out of reach before the pod is made anew elsewhere, at least 10s. A replica is given up only while another is in sync.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Pattern(SpecUnits.DURATION)
  @Size(max = SpecUnits.MAX_LENGTH)
  @ValidationRule(value = "duration(self) >= duration('10s')", message = REBUILD_RULE)
  public String rebuildAfter = "10m";

  @JsonPropertyDescription("Each replica's volume, which holds its log and checkpoints.")
  @JsonSetter(nulls = Nulls.SKIP)
  public StorageSpec storage = new StorageSpec();

  @JsonPropertyDescription(
      "Each replica's CPU and memory. A partition's data must fit in its memory.")
  @JsonSetter(nulls = Nulls.SKIP)
  @JsonMerge
  public ResourcesSpec resources = ResourcesSpec.withMemory("1Gi");
}
