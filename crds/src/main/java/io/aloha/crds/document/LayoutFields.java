package io.aloha.crds.document;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.aloha.engine.membership.Layout;
import io.aloha.engine.membership.Move;
import io.aloha.engine.membership.SlotMap;
import java.util.List;

/** A layout in the membership document. */
final class LayoutFields {
  private LayoutFields() {}

  static void put(ObjectNode root, Layout layout) {
    putRanges(root, layout.slots().ranges());
    ObjectNode node =
        root.putObject("layout")
            .put("version", layout.version())
            .put("addressed", layout.slots().partitions())
            .put("needed", layout.needed());
    Move move = layout.move();
    if (move != null) {
      putRanges(
          node.putObject("move").put("source", move.source()).put("target", move.target()),
          move.ranges());
    }
  }

  static Layout read(Fields root) {
    List<SlotMap.Range> ranges = ranges(root);
    Fields layout = root.object("layout");
    return new Layout(
        layout.number("version"),
        new SlotMap(ranges, layout.count("addressed")),
        layout.has("move") ? move(layout.object("move")) : null,
        layout.count("needed"));
  }

  private static Move move(Fields move) {
    return new Move(move.count("source"), move.count("target"), ranges(move));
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

  private static List<SlotMap.Range> ranges(Fields parent) {
    return parent.objects(
        "slots",
        range ->
            new SlotMap.Range(range.count("first"), range.count("last"), range.count("partition")));
  }
}
