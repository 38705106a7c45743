package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Size;
import java.util.List;
import java.util.Map;

/** The {@code monitoring} part of the spec. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public final class MonitoringSpec {
  public static final String JSON = "Json";

  static final List<String> LOG_FORMATS = List.of("Text", JSON);
  static final String NAMESPACE = "^[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?$";
  static final int MAX_NAMESPACES = 16;

  @JsonPropertyDescription(
      "The namespaces, such as that of Prometheus, whose pods the NetworkPolicy admits to the metrics port.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Size(max = MAX_NAMESPACES)
  public List<String> namespaces = List.of();

  @JsonPropertyDescription(
      "Whether the operator keeps a PodMonitor for the nodes. It needs the Prometheus Operator's CRD.")
  public boolean podMonitor;

  @JsonPropertyDescription("Labels for the PodMonitor, by which your Prometheus selects it.")
  @JsonSetter(nulls = Nulls.SKIP)
  public Map<String, String> labels = Map.of();

  @JsonPropertyDescription("The format of the nodes' logs. A change restarts them.")
  @JsonSetter(nulls = Nulls.SKIP)
  public String logFormat = "Text";
}
