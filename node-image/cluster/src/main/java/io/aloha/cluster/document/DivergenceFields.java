package io.aloha.cluster.document;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.aloha.cluster.membership.Divergence;
import java.util.List;

/** The divergences in the membership document, which leaves out an empty list. */
final class DivergenceFields {
  private static final String FIELD = "divergences";

  private DivergenceFields() {}

  static void put(ObjectNode root, List<Divergence> divergences) {
    for (Divergence divergence : divergences) {
      root.withArrayProperty(FIELD)
          .addObject()
          .put("node", divergence.node())
          .put("partition", divergence.partition())
          .put("volumeId", Long.toString(divergence.volumeId()))
          .put("epoch", divergence.epoch())
          .put("timeMillis", divergence.timeMillis())
          .put("state", divergence.state().label());
    }
  }

  static List<Divergence> read(JsonFields root) {
    return root.has(FIELD) ? root.objects(FIELD, DivergenceFields::divergence) : List.of();
  }

  private static Divergence divergence(JsonFields fields) {
    return new Divergence(
        fields.text("node"),
        fields.count("partition"),
        fields.id("volumeId"),
        fields.number("epoch"),
        fields.number("timeMillis"),
        fields.choice("state", Divergence.State.values(), Divergence.State::label));
  }
}
