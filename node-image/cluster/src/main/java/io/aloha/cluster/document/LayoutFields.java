package io.aloha.cluster.document;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.aloha.cluster.membership.SlotLayout;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.membership.SlotMove;
import java.util.List;

/** A layout in the membership document. */
final class LayoutFields {
  private LayoutFields() {}

  static void put(ObjectNode root, SlotLayout layout) {
    putRanges(root, layout.slots().ranges());
    ObjectNode node =
        root.putObject("layout")
            .put("version", layout.version())
            .put("addressed", layout.slots().partitions())
            .put("needed", layout.needed());
    SlotMove move = layout.move();
    if (move != null) {
      putRanges(
          node.putObject("move").put("source", move.source()).put("target", move.target()),
          move.ranges());
    }
  }

  static SlotLayout read(JsonFields root) {
    List<SlotMap.Range> ranges = ranges(root);
    JsonFields layout = root.object("layout");
    return new SlotLayout(
        layout.number("version"),
        new SlotMap(ranges, layout.count("addressed")),
        layout.has("move") ? move(layout.object("move")) : null,
        layout.count("needed"));
  }

  private static SlotMove move(JsonFields move) {
    return new SlotMove(move.count("source"), move.count("target"), ranges(move));
  }

  private static void putRanges(ObjectNode parent, List<SlotMap.Range> ranges) {
    ArrayNode slots = parent.putArray("slots");
    ranges.forEach(
        range ->
            slots
                .addObject()
                .put("first", range.first())
                .put("last", range.last())
                .put("partition", range.partition()));
  }

  private static List<SlotMap.Range> ranges(JsonFields parent) {
    return parent.objects(
        "slots",
        range ->
            new SlotMap.Range(range.count("first"), range.count("last"), range.count("partition")));
  }
}
