package io.aloha.operator.plan.step;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.aloha.operator.observe.ClusterObservation;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Quantity;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * Tells whether an object needs writing: some field that the operator sets has another value. A
 * digest of those fields is one of them, so a field that is no longer wanted also shows.
 */
public final class ObjectDrift {
  private static final String DIGEST = "aloha.io/digest";
  private static final Set<String> QUANTITIES = Set.of("requests", "limits");
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);

  private ObjectDrift() {}

  public static Optional<PlanStep> correction(ClusterObservation seen, HasMetadata wanted) {
    ObjectNode fields = JSON.valueToTree(wanted);
    String digest = UUID.nameUUIDFromBytes(fields.toString().getBytes(UTF_8)).toString();
    fields.withObject("/metadata/annotations").put(DIGEST, digest);
    return seen.object(wanted.getClass(), wanted.getMetadata().getName())
            .filter(found -> holds(JSON.valueToTree(found), fields, false))
            .isPresent()
        ? Optional.empty()
        : Optional.of(new PlanStep.Write(JSON.convertValue(fields, wanted.getClass())));
  }

  /** The API server drops empty values, adds defaults and rewrites quantities. */
  private static boolean holds(JsonNode found, JsonNode wanted, boolean amounts) {
    if (wanted.isObject()) {
      return wanted
          .propertyStream()
          .allMatch(
              field ->
                  holds(
                      found.path(field.getKey()),
                      field.getValue(),
                      amounts
                          || (field.getValue().isObject() && QUANTITIES.contains(field.getKey()))));
    }
    if (wanted.isArray()) {
      return wanted
          .valueStream()
          .allMatch(item -> found.valueStream().anyMatch(other -> holds(other, item, false)));
    }
    if (amounts && found.isTextual()) {
      return new Quantity(found.asText()).compareTo(new Quantity(wanted.asText())) == 0;
    }
    return found.asText().equals(wanted.asText());
  }
}
