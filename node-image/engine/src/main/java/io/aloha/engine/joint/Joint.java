package io.aloha.engine.joint;

import io.aloha.engine.transaction.Routing;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.MalformedException;
import io.aloha.engine.wire.Slice;
import io.aloha.procedure.Bytes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A joint operation as one participant has read it. After the {@link Routing} come the slots, then
 * a use and a sized key for each of the first so many, then the {@link Program} and its arguments.
 */
public final class Joint {
  /** Sees a key that the operation uses. */
  public interface KeyVisitor {
    void visit(byte[] key, boolean written);
  }

  final Routing routing;

  /** One for each key as listed, so a key that is listed twice is the same cell twice. */
  final List<Cell> listed;

  final List<Cell> cells;
  final Map<Bytes, Cell> visible;
  final Program program;
  private final Slice arguments;
  private final int firstSlot;

  public Joint(Decoder body) {
    routing = Routing.read(body);
    int slotCount = body.bounded(body.remaining() / Short.BYTES);
    Decoder slots =
        new Decoder()
            .wrap(body.array(), body.skip(slotCount * Short.BYTES), slotCount * Short.BYTES);
    int keys = body.bounded(Math.min(slotCount, routing.owners().size()));
    if (keys == 0) {
      throw new MalformedException("a joint operation has no key");
    }
    listed = new ArrayList<>(keys);
    cells = new ArrayList<>(keys);
    visible = new HashMap<>(2 * keys);
    for (int i = 0; i < keys; i++) {
      listed.add(cell(slots.u16(), routing.owners().get(i), body.u8(), body.sized()));
    }
    firstSlot = listed.get(0).slot;
    program = body.oneOf(Program.values());
    arguments = Slice.rest(body);
  }

  private Cell cell(int slot, int partition, int use, byte[] key) {
    Cell cell = new Cell(slot, partition, key, use);
    Cell twin = cell.is(Cell.HIDDEN) ? null : visible.putIfAbsent(cell.name, cell);
    if (twin != null) {
      twin.use |= use;
      return twin;
    }
    cells.add(cell);
    return cell;
  }

  Decoder arguments() {
    return arguments.decoder();
  }

  public int step() {
    return routing.step();
  }

  public List<Integer> participants() {
    return routing.participants();
  }

  /** The slot whose partition gives the result. */
  public int answeringSlot() {
    return firstSlot;
  }

  public boolean isAnsweredBy(int partition) {
    return routing.owners().get(0) == partition;
  }

  public boolean isGuard() {
    return program == Program.GUARD;
  }

  /**
   * Whether that participant needs the others' exports. The rest are done once they have exported.
   */
  public boolean isComputedBy(int partition) {
    boolean computes = isGuard() || isAnsweredBy(partition);
    for (int i = 0; !computes && i < cells.size(); i++) {
      computes = cells.get(i).partition == partition && cells.get(i).is(Cell.WRITE);
    }
    return computes;
  }

  public void forEachKeyOf(int partition, KeyVisitor visitor) {
    for (Cell cell : cells) {
      if (cell.partition == partition) {
        visitor.visit(cell.key, cell.is(Cell.WRITE));
      }
    }
  }
}
