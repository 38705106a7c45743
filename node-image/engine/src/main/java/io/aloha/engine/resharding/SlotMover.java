package io.aloha.engine.resharding;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.membership.SlotLayout;
import io.aloha.cluster.membership.SlotMove;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.joint.TokenRecords;
import io.aloha.commands.procedure.BundleLibrary;
import io.aloha.commands.transaction.Versions;
import io.aloha.engine.message.Cap;
import io.aloha.engine.partition.CopiedKey;
import io.aloha.engine.partition.EpochHolds;
import io.aloha.engine.partition.ExportExchange;
import io.aloha.engine.partition.WrittenKeys;
import io.aloha.store.ByteWindow;
import io.aloha.store.HashedKey;
import io.aloha.store.KeyEntry;
import io.aloha.store.Store;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Moves slots as a part of computing, so that replicas, replays and failovers need nothing new. At
 * the end of each epoch of a move the source exports what the epoch wrote in those slots, and the
 * next portion of their keys; the target finishes the epoch only when it has stored both. Once the
 * walk has ended the two are equal at every epoch's end, and the slots can change hands at any.
 * Keys that a partition no longer owns are swept away, a portion an epoch.
 */
public final class SlotMover {
  private static final int PIECE_BYTES = 1 << 20;

  /** What an export consists of. The order is part of the stored format. */
  private enum Item {
    /** The walk has ended. */
    COPIED,
    /**
     * Whether it is a token, the slot, the sized name, the version, the expiry and the sized value.
     */
    KEY,
    /** Whether it is a token, the slot and the sized name. */
    DELETED,
    /** A sized digest and sized code. */
    BUNDLE,
    /** The sized record of the holds. */
    HOLDS
  }

  private final int partition;
  private final Store data;
  private final Store hidden;
  private final SlotOwnership ownership;
  private final BundleLibrary library;
  private final EpochHolds holds;
  private final ExportExchange exchange;
  private final Encoder out = new Encoder();
  private @Nullable SlotMove move;
  private BitSet outgoing = new BitSet();
  private boolean sendsPartitionRecords;
  private boolean paused;
  private int pieces;

  /** The piece that is sent last: how many came before it, then its items. */
  private @Nullable Slice closing;

  public SlotMover(
      int partition,
      Store data,
      Store hidden,
      SlotOwnership ownership,
      EpochHolds holds,
      BundleLibrary library,
      ExportExchange exchange) {
    this.partition = partition;
    this.library = library;
    this.exchange = exchange;
    this.data = data;
    this.hidden = hidden;
    this.ownership = ownership;
    this.holds = holds;
  }

  /** Starts an epoch, and returns the slots whose writes {@link #send} must be told. */
  public BitSet begin(Cap cap) {
    SlotLayout layout = cap.layout();
    boolean changed = layout != null && ownership.follow(layout);
    move = layout == null ? null : layout.move();
    outgoing = move != null && move.source() == partition ? move.bits() : new BitSet(0);
    sendsPartitionRecords =
        changed && layout != null && move != null && move.target() >= layout.slots().owners();
    paused = layout != null && layout.paused();
    pieces = 0;
    closing = null;
    if (changed && layout != null) {
      if (partition >= layout.slots().partitions()) {
        // No operation will come to move them on.
        holds.clear();
      }
      if (partition >= layout.slots().owners()) {
        data.clear();
      }
      // Leftovers of an earlier ownership, which the planner has all but always waited out.
      BitSet incoming = ownership.incoming();
      for (long cursor = incoming.isEmpty() ? SlotWalk.END : 0; cursor != SlotWalk.END; ) {
        cursor = delete(incoming, cursor);
      }
    }
    return outgoing;
  }

  /** As the source, exports the epoch once its operations are computed. */
  public void send(WrittenKeys keys, WrittenKeys tokens) {
    if (outgoing.isEmpty()) {
      return;
    }
    if (sendsPartitionRecords) {
      library.forEach((digest, code) -> out.choice(Item.BUNDLE).sized(digest).sized(code));
      out.choice(Item.HOLDS).sized(holds.encoded());
    }
    sendChanged(false, keys);
    sendChanged(true, tokens);
    if (ownership.copyCursor() != SlotWalk.END && !paused) {
      ownership.copiedTo(
          SlotWalk.walk(data, hidden, outgoing, ownership.copyCursor(), this::write));
    }
    if (ownership.copyCursor() == SlotWalk.END) {
      out.choice(Item.COPIED);
    }
    // Under an id of its own, so that an epoch ends even if a forced source sends it differently.
    sendPiece(0, new Encoder().number(pieces).raw(out.array(), 0, out.size()).finish());
    out.clear();
  }

  /** In order of name, so that every replica cuts the same pieces. */
  private void sendChanged(boolean token, WrittenKeys written) {
    for (CopiedKey key : new TreeSet<>(written.keys)) {
      if (outgoing.get(key.slot()) && (!token || TokenRecords.isToken(key.name()[0]))) {
        KeyEntry entry = key.find(token ? hidden : data);
        if (entry == null) {
          out.choice(Item.DELETED).flag(token).u16(key.slot()).sized(key.name());
        } else {
          write(token, entry);
        }
        if (out.size() >= PIECE_BYTES) {
          sendPiece(++pieces, out.take());
        }
      }
    }
  }

  /** An expiry counts from now, since each partition keeps its own time for tokens. */
  private void write(boolean token, KeyEntry entry) {
    out.choice(Item.KEY).flag(token).u16(entry.slot());
    out.sized(entry.key().array(), entry.key().offset(), entry.key().length());
    out.number(entry.version())
        .number(entry.expires() ? entry.expiryMillis() - (token ? hidden : data).timeMillis() : 0);
    out.sized(entry.value().array(), entry.value().offset(), entry.value().length());
  }

  private void sendPiece(int index, byte[] items) {
    exchange.send(requireNonNull(move).target(), pieceId(index), items);
  }

  /** Steps count down from the top, where no transaction's are. */
  private ExportExchange.Id pieceId(int index) {
    return new ExportExchange.Id(Versions.last(data.epoch()), Integer.MAX_VALUE - index);
  }

  /** Ends the epoch and says so, unless it is the target and must wait for the source. */
  public boolean finish() {
    if (move != null
        && move.target() == partition
        && !receive(move.source())
        && !exchange.isLost(move.source(), data.epoch())) {
      return false;
    }
    if (ownership.sweepCursor() != SlotWalk.END) {
      ownership.sweptTo(delete(ownership.unswept(), ownership.sweepCursor()));
    }
    return true;
  }

  /** Stores what has come of the epoch's export, and says whether that is all. */
  private boolean receive(int source) {
    closing = closing == null ? exchange.take(pieceId(0), source) : closing;
    if (closing == null) {
      return false;
    }
    Decoder last = closing.decoder();
    for (long count = last.number(); pieces < count; pieces++) {
      Slice piece = exchange.take(pieceId(pieces + 1), source);
      if (piece == null) {
        return false;
      }
      store(piece.decoder());
    }
    store(last);
    return true;
  }

  private void store(Decoder in) {
    while (in.hasRemaining()) {
      Item item = in.oneOf(Item.values());
      switch (item) {
        case KEY, DELETED -> storeKey(item == Item.KEY, in);
        case BUNDLE -> library.define(Versions.first(data.epoch()), in.sized(), in.sized());
        case HOLDS -> holds.replace(in.sized());
        case COPIED -> ownership.receivedAll();
      }
    }
  }

  private void storeKey(boolean exists, Decoder in) {
    Store store = in.flag() ? hidden : data;
    HashedKey key = new CopiedKey(in.u16(), in.sized()).in(store);
    if (exists) {
      long version = in.number();
      long millis = in.number();
      store.put(
          key,
          version,
          ByteWindow.of(in.sized()),
          millis == 0 ? Store.NO_EXPIRY : store.timeMillis() + millis);
    } else {
      store.delete(key);
    }
  }

  /** Deletes a portion of those slots' keys, and returns where the next starts. */
  private long delete(BitSet slots, long from) {
    List<Runnable> deletes = new ArrayList<>();
    long next =
        SlotWalk.walk(
            data,
            hidden,
            slots,
            from,
            (token, entry) -> {
              Store store = token ? hidden : data;
              CopiedKey key = CopiedKey.of(entry.slot(), entry.key());
              deletes.add(() -> store.delete(key.in(store)));
            });
    deletes.forEach(Runnable::run);
    return next;
  }
}
