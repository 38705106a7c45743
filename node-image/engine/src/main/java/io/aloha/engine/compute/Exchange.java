package io.aloha.engine.compute;

import static java.util.Objects.requireNonNull;

import io.aloha.engine.joint.Export;
import io.aloha.engine.message.Stored;
import io.aloha.engine.transaction.Versions;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import io.aloha.engine.wire.Slice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The exports of joint operations and moves: those that have come for this partition, and those
 * that it has yet to send.
 */
final class Exchange {
  private static final int MESSAGE_BYTES = 1 << 20;

  /** Names a joint operation. */
  record Id(long version, int step) {}

  private final int partition;
  private final Computer.Listener listener;
  private final TreeMap<Long, Map<Id, Map<Integer, Slice>>> received = new TreeMap<>();
  private final Map<Integer, Long> lostThrough = new HashMap<>();
  private final Map<Integer, Encoder> outgoing = new TreeMap<>();
  private long allLostThrough;

  Exchange(int partition, Computer.Listener listener) {
    this.partition = partition;
    this.listener = listener;
  }

  /** Takes in exports, and names each operation that they are for. */
  void receive(Stored.Inputs inputs, Consumer<Id> arrived) {
    if (isLost(inputs.source(), inputs.epoch())) {
      return;
    }
    for (Decoder in = inputs.exports().decoder(); in.hasRemaining(); ) {
      Id id = new Id(in.number(), in.bounded(Integer.MAX_VALUE));
      put(id, inputs.source(), Slice.read(in));
      arrived.accept(id);
    }
  }

  void put(Id id, int source, Slice export) {
    received
        .computeIfAbsent(Versions.epochOf(id.version()), epoch -> new HashMap<>())
        .computeIfAbsent(id, unused -> new HashMap<>())
        .putIfAbsent(source, export);
  }

  /** What that partition has not sent for those epochs will never come. */
  void lose(int source, long throughEpoch) {
    lostThrough.merge(source, throughEpoch, Math::max);
  }

  void loseAll(long throughEpoch) {
    allLostThrough = throughEpoch;
  }

  boolean isLost(int source, long epoch) {
    return epoch <= Math.max(allLostThrough, lostThrough.getOrDefault(source, 0L));
  }

  /** That partition's export, if it is here. */
  @Nullable Slice take(Id id, int source) {
    Map<Id, Map<Integer, Slice>> ofEpoch = received.get(Versions.epochOf(id.version()));
    Map<Integer, Slice> exports = ofEpoch == null ? null : ofEpoch.remove(id);
    return exports == null ? null : exports.get(source);
  }

  /** Every participant's export, in their order, once all are here. */
  @Nullable List<Slice> take(Id id, List<Integer> participants) {
    long epoch = Versions.epochOf(id.version());
    Map<Id, Map<Integer, Slice>> ofEpoch = requireNonNull(received.get(epoch));
    Map<Integer, Slice> exports = requireNonNull(ofEpoch.get(id));
    List<Slice> all = new ArrayList<>(participants.size());
    for (int source : participants) {
      Slice export = exports.get(source);
      if (export == null && !isLost(source, epoch)) {
        return null;
      }
      all.add(export == null ? Slice.of(Export.LOST.alone()) : export);
    }
    ofEpoch.remove(id);
    return all;
  }

  void send(int target, Id id, byte[] export) {
    Encoder out = outgoing.computeIfAbsent(target, unused -> new Encoder());
    out.number(id.version()).number(id.step()).sized(export);
    if (out.size() >= MESSAGE_BYTES) {
      flush(Versions.epochOf(id.version()));
    }
  }

  /** Sends what has gathered, all of which is of that epoch. */
  void flush(long epoch) {
    outgoing.forEach(
        (target, out) ->
            listener.exported(target, new Stored.Inputs(epoch, partition, Slice.of(out.finish()))));
    outgoing.clear();
  }

  void forgetThrough(long epoch) {
    received.headMap(epoch, true).clear();
  }

  /** The newest epoch for which it holds anything, or 0. */
  long highestEpoch() {
    return received.isEmpty() ? 0 : received.lastKey();
  }
}
