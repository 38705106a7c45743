package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.kubernetes.api.model.Affinity;
import io.fabric8.kubernetes.api.model.LocalObjectReference;
import io.fabric8.kubernetes.api.model.Toleration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code pods} part of the spec, which is copied into every pod. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public final class PodsSpec {
  static final int MAX_WEIGHT = 100;

  @JsonPropertyDescription("Extra labels. The operator's own labels take precedence.")
  @JsonSetter(nulls = Nulls.SKIP)
  public Map<String, String> labels = Map.of();

  @JsonPropertyDescription("Extra annotations.")
  @JsonSetter(nulls = Nulls.SKIP)
  public Map<String, String> annotations = Map.of();

  @JsonPropertyDescription("As in a Pod.")
  @JsonSetter(nulls = Nulls.SKIP)
  public Map<String, String> nodeSelector = Map.of();

  @JsonPropertyDescription("As in a Pod. Replicas are spread over nodes and zones without it.")
  public @Nullable Affinity affinity;

  @JsonPropertyDescription("As in a Pod.")
  @JsonSetter(nulls = Nulls.SKIP)
  public List<Toleration> tolerations = List.of();

  @JsonPropertyDescription("As in a Pod.")
  public @Nullable String priorityClassName;

  @JsonPropertyDescription("As in a Pod.")
  @JsonSetter(nulls = Nulls.SKIP)
  public List<LocalObjectReference> imagePullSecrets = List.of();
}
