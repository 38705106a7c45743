package io.aloha.engine.partition;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.joint.ExportKind;
import io.aloha.commands.transaction.Versions;
import io.aloha.engine.message.StoredRecord;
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
public final class ExportExchange {
  private static final int MESSAGE_BYTES = 1 << 20;

  /** Names a joint operation. */
  public record Id(long version, int step) {}

  /** Takes the exports that are ready for another partition. */
  public interface Sender {
    void send(int targetPartition, StoredRecord.Inputs exports);
  }

  private final int partition;
  private final Sender sender;
  private final TreeMap<Long, Map<Id, Map<Integer, Slice>>> received = new TreeMap<>();
  private final Map<Integer, Long> lostThrough = new HashMap<>();
  private final Map<Integer, Encoder> outgoing = new TreeMap<>();
  private long allLostThrough;

  public ExportExchange(int partition, Sender sender) {
    this.partition = partition;
    this.sender = sender;
  }

  /** Takes in exports, and names each operation that they are for. */
  public void receive(StoredRecord.Inputs inputs, Consumer<Id> arrived) {
    if (isLost(inputs.source(), inputs.epoch())) {
      return;
    }
    for (Decoder in = inputs.exports().decoder(); in.hasRemaining(); ) {
      Id id = new Id(in.number(), in.bounded(Integer.MAX_VALUE));
      put(id, inputs.source(), Slice.read(in));
      arrived.accept(id);
    }
  }

  public void put(Id id, int source, Slice export) {
    received
        .computeIfAbsent(Versions.epochOf(id.version()), epoch -> new HashMap<>())
        .computeIfAbsent(id, unused -> new HashMap<>())
        .putIfAbsent(source, export);
  }

  /** What that partition has not sent for those epochs will never come. */
  public void lose(int source, long throughEpoch) {
    lostThrough.merge(source, throughEpoch, Math::max);
  }

  public void loseAll(long throughEpoch) {
    allLostThrough = throughEpoch;
  }

  public boolean isLost(int source, long epoch) {
    return epoch <= Math.max(allLostThrough, lostThrough.getOrDefault(source, 0L));
  }

  /** That partition's export, if it is here. */
  public @Nullable Slice take(Id id, int source) {
    Map<Id, Map<Integer, Slice>> ofEpoch = received.get(Versions.epochOf(id.version()));
    Map<Integer, Slice> exports = ofEpoch == null ? null : ofEpoch.remove(id);
    return exports == null ? null : exports.get(source);
  }

  /** Every participant's export, in their order, once all are here. */
  public @Nullable List<Slice> take(Id id, List<Integer> participants) {
    long epoch = Versions.epochOf(id.version());
    Map<Id, Map<Integer, Slice>> ofEpoch = requireNonNull(received.get(epoch));
    Map<Integer, Slice> exports = requireNonNull(ofEpoch.get(id));
    List<Slice> all = new ArrayList<>(participants.size());
    for (int source : participants) {
      Slice export = exports.get(source);
      if (export == null && !isLost(source, epoch)) {
        return null;
      }
      all.add(export == null ? Slice.of(ExportKind.LOST.alone()) : export);
    }
    ofEpoch.remove(id);
    return all;
  }

  public void send(int target, Id id, byte[] export) {
    Encoder out = outgoing.computeIfAbsent(target, unused -> new Encoder());
    out.number(id.version()).number(id.step()).sized(export);
    if (out.size() >= MESSAGE_BYTES) {
      flush(Versions.epochOf(id.version()));
    }
  }

  /** Sends what has gathered, all of which is of that epoch. */
  public void flush(long epoch) {
    outgoing.forEach(
        (target, out) ->
            sender.send(target, new StoredRecord.Inputs(epoch, partition, Slice.of(out.finish()))));
    outgoing.clear();
  }

  public void forgetThrough(long epoch) {
    received.headMap(epoch, true).clear();
  }

  /** The newest epoch for which it holds anything, or 0. */
  public long highestEpoch() {
    return received.isEmpty() ? 0 : received.lastKey();
  }
}
