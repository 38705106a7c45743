package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonMerge;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.Quantity;
import org.jspecify.annotations.Nullable;

/** A pod's CPU and memory. There is always a memory limit, since the JVM is sized from it. */
@ValidationRule(
    value =
        "!has(self.requests.memory) || quantity(self.requests.memory).compareTo(quantity(self.limits.memory)) <= 0",
    message = "requests.memory " + ResourcesSpec.REQUEST_RULE)
public final class ResourcesSpec {
  static final String REQUEST_RULE = "must be at most limits.memory; raise that too";
  static final String LIMIT_RULE = "must be at least 256Mi";

  @JsonPropertyDescription("What the scheduler reserves.")
  @JsonSetter(nulls = Nulls.SKIP)
  public Requests requests = new Requests();

  @JsonPropertyDescription("What the pod may use at most.")
  @JsonSetter(nulls = Nulls.SKIP)
  @JsonMerge
  public Limits limits = new Limits();

  static ResourcesSpec withMemory(String limit) {
    ResourcesSpec resources = new ResourcesSpec();
    resources.limits.memory = limit;
    return resources;
  }

  /** What the scheduler reserves. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public static final class Requests {
    @JsonPropertyDescription("Cores, such as 2 or 500m.")
    @JsonSetter(nulls = Nulls.SKIP)
    @ValidationRule(value = SpecUnits.WHOLE_CORES, message = SpecUnits.CORES_RULE)
    public Quantity cpu = new Quantity("100m");

    @JsonPropertyDescription("Memory, such as 4Gi. By default, the limit.")
    @Pattern(SpecUnits.BYTES)
    @Size(max = SpecUnits.MAX_LENGTH)
    public @Nullable String memory;
  }

  /** What the pod may use at most. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public static final class Limits {
    @JsonPropertyDescription(
        "Cores, such as 2 or 500m. By default there is no limit, as a throttled node delays every epoch.")
    @ValidationRule(value = SpecUnits.WHOLE_CORES, message = SpecUnits.CORES_RULE)
    public @Nullable Quantity cpu;

    @JsonPropertyDescription(
        "Memory, at least 256Mi. The heap size and the collector are chosen from it.")
    @JsonSetter(nulls = Nulls.SKIP)
    @Pattern(SpecUnits.BYTES)
    @Size(max = SpecUnits.MAX_LENGTH)
    @ValidationRule(
        value = "quantity(self).compareTo(quantity('256Mi')) >= 0",
        message = LIMIT_RULE)
    public String memory = "256Mi";
  }
}
