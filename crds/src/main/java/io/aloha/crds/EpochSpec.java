package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;

/** The {@code epoch} part of the spec. */
public final class EpochSpec {
  public static final String ADAPTIVE = "Adaptive";
  public static final String FIXED = "Fixed";
  public static final String ALTERNATING = "Alternating";

  static final List<String> MODES = List.of(ADAPTIVE, FIXED, ALTERNATING);
  static final String DURATION_RULE = "must be from 1ms to 1s";

  private static final String IN_RANGE =
      "duration(self) >= duration('1ms') && duration(self) <= duration('1s')";

  @JsonPropertyDescription(
      "Adaptive ends an epoch as soon as it can be committed. Fixed gives each the same duration."
          + " Alternating puts a read epoch between write epochs.")
  @JsonSetter(nulls = Nulls.SKIP)
  public String mode = ADAPTIVE;

  @JsonPropertyDescription(
      "The length of a Fixed epoch, or of an Alternating write epoch, from 1ms to 1s.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Pattern(SpecUnits.DURATION)
  @Size(max = SpecUnits.MAX_LENGTH)
  @ValidationRule(value = IN_RANGE, message = DURATION_RULE)
  public String duration = "20ms";

  @JsonPropertyDescription("The length of an Alternating read epoch, from 1ms to 1s.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Pattern(SpecUnits.DURATION)
  @Size(max = SpecUnits.MAX_LENGTH)
  @ValidationRule(value = IN_RANGE, message = DURATION_RULE)
  public String readDuration = "20ms";

  @JsonPropertyDescription(
      "Passes epochs to the front ends along a tree with this many children to a node, which pays"
          + " from about 40 front ends. With 0 the epoch manager talks to each.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Min(0)
  @Max(FrontendsSpec.MAX_REPLICAS)
  public int fanOut;
}
