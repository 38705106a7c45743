package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonMerge;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.ValidationRule;

/** The {@code backends} part of the spec. */
@ValidationRule(
    value = "self.minInSync <= self.replicas",
    message = "minInSync " + Backends.MIN_IN_SYNC_RULE)
public final class Backends {
  static final int MAX_PARTITIONS = 256;
  static final int MAX_REPLICAS = 7;
  static final String MIN_IN_SYNC_RULE = "must be at most replicas";
  static final String PARTITIONS_RULE =
      "cannot be changed; make a new cluster with the number that you want";

  @JsonPropertyDescription("How many shards the keys are spread over. Cannot be changed.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Min(1)
  @Max(MAX_PARTITIONS)
  @ValidationRule(value = "self == oldSelf", message = PARTITIONS_RULE)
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

  @JsonPropertyDescription("Each replica's volume, which holds its log and checkpoints.")
  @JsonSetter(nulls = Nulls.SKIP)
  public Storage storage = new Storage();

  @JsonPropertyDescription(
      "Each replica's CPU and memory. A partition's data must fit in its memory.")
  @JsonSetter(nulls = Nulls.SKIP)
  @JsonMerge
  public Resources resources = Resources.withMemory("1Gi");
}
