package io.aloha.engine.message;

import io.aloha.cluster.membership.SlotLayout;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.membership.SlotMove;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.MalformedException;
import java.util.List;

/** The binary form of a layout, in memberships, caps and a partition's own record of it. */
public final class LayoutCodec {
  private LayoutCodec() {}

  public static void write(SlotLayout layout, Encoder out) {
    out.number(layout.version());
    writeRanges(layout.slots().ranges(), out).u16(layout.slots().partitions());
    SlotMove move = layout.move();
    out.flag(move != null);
    if (move != null) {
      writeRanges(move.ranges(), out.u16(move.source()).u16(move.target()));
    }
    out.u16(layout.needed()).flag(layout.paused());
  }

  public static SlotLayout read(Decoder in) {
    try {
      return new SlotLayout(
          in.number(),
          new SlotMap(readRanges(in), in.u16()),
          in.flag() ? new SlotMove(in.u16(), in.u16(), readRanges(in)) : null,
          in.u16(),
          in.flag());
    } catch (IllegalArgumentException invalid) {
      throw new MalformedException("bad slot map: " + invalid.getMessage());
    }
  }

  private static Encoder writeRanges(List<SlotMap.Range> ranges, Encoder out) {
    return out.list(
        ranges, (range, item) -> item.u16(range.first()).u16(range.last()).u16(range.partition()));
  }

  private static List<SlotMap.Range> readRanges(Decoder in) {
    return in.list(item -> new SlotMap.Range(item.u16(), item.u16(), item.u16()));
  }
}
