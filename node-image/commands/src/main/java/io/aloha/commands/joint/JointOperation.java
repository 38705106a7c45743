package io.aloha.commands.joint;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.MalformedException;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.transaction.JointRouting;
import io.aloha.procedure.Bytes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A joint operation as one participant has read it. After the {@link JointRouting} come the slots,
 * then a use and a sized key for each of the first so many, then the {@link JointProgram} and its
 * arguments.
 */
public final class JointOperation {
  /** Sees a key that the operation uses. */
  public interface KeyVisitor {
    void visit(byte[] key, boolean written);
  }

  final JointRouting routing;

  /** One for each key as listed, so a key that is listed twice is the same key twice. */
  final List<JointKey> listed;

  final List<JointKey> jointKeys;
  final Map<Bytes, JointKey> visible;
  final JointProgram program;
  private final Slice arguments;
  private final int firstSlot;

  public JointOperation(Decoder body) {
    routing = JointRouting.read(body);
    int slotCount = body.bounded(body.remaining() / Short.BYTES);
    Decoder slots =
        new Decoder()
            .wrap(body.array(), body.skip(slotCount * Short.BYTES), slotCount * Short.BYTES);
    int keys = body.bounded(Math.min(slotCount, routing.owners().size()));
    if (keys == 0) {
      throw new MalformedException("a joint operation has no key");
    }
    listed = new ArrayList<>(keys);
    jointKeys = new ArrayList<>(keys);
    visible = new HashMap<>(2 * keys);
    for (int i = 0; i < keys; i++) {
      listed.add(jointKey(slots.u16(), routing.owners().get(i), body.u8(), body.sized()));
    }
    firstSlot = listed.get(0).slot;
    program = body.oneOf(JointProgram.values());
    arguments = Slice.rest(body);
  }

  private JointKey jointKey(int slot, int partition, int use, byte[] key) {
    JointKey jointKey = new JointKey(slot, partition, key, use);
    JointKey twin =
        jointKey.is(JointKey.HIDDEN) ? null : visible.putIfAbsent(jointKey.name, jointKey);
    if (twin != null) {
      twin.use |= use;
      return twin;
    }
    jointKeys.add(jointKey);
    return jointKey;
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
    return program == JointProgram.GUARD;
  }

  /**
   * Whether that participant needs the others' exports. The rest are done once they have exported.
   */
  public boolean isComputedBy(int partition) {
    boolean computes = isGuard() || isAnsweredBy(partition);
    for (int i = 0; !computes && i < jointKeys.size(); i++) {
      computes = jointKeys.get(i).partition == partition && jointKeys.get(i).is(JointKey.WRITE);
    }
    return computes;
  }

  public void forEachKeyOf(int partition, KeyVisitor visitor) {
    for (JointKey jointKey : jointKeys) {
      if (jointKey.partition == partition) {
        visitor.visit(jointKey.key, jointKey.is(JointKey.WRITE));
      }
    }
  }
}
