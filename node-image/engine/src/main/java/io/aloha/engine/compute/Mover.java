package io.aloha.engine.compute;

import static java.util.Objects.requireNonNull;

import io.aloha.engine.joint.Tokens;
import io.aloha.engine.membership.Layout;
import io.aloha.engine.membership.Move;
import io.aloha.engine.message.Cap;
import io.aloha.engine.procedures.Library;
import io.aloha.engine.store.Entry;
import io.aloha.engine.store.Key;
import io.aloha.engine.store.Store;
import io.aloha.engine.transaction.Versions;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import io.aloha.engine.wire.Slice;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Moves slots as a part of computing, so that replicas, replays and failovers need nothing new. At
 * the end of each epoch of a move the source exports what the epoch wrote in those slots, and the
 * next stride of their keys; the target finishes the epoch only when it has stored both. Once the
 * walk has ended the two are equal at every epoch's end, and the slots can change hands at any.
 * Keys that a partition no longer owns are swept away, a stride an epoch.
 */
final class Mover {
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
  private final Tenure tenure;
  private final Library library;
  private final Holds holds;
  private final Exchange exchange;
  private final Encoder out = new Encoder();
  private @Nullable Move move;
  private BitSet outgoing = new BitSet();
  private boolean equipping;
  private boolean paused;
  private int pieces;

  /** The piece that is sent last: how many came before it, then its items. */
  private @Nullable Slice closing;

  Mover(int partition, Stores stores, Library library, Exchange exchange) {
    this.partition = partition;
    this.library = library;
    this.exchange = exchange;
    data = stores.data();
    hidden = stores.hidden();
    tenure = stores.tenure();
    holds = stores.holds();
  }

  /** Starts an epoch, and returns the slots whose writes {@link #send} must be told. */
  BitSet begin(Cap cap) {
    Layout layout = cap.layout();
    boolean changed = layout != null && tenure.follow(layout);
    move = layout == null ? null : layout.move();
    outgoing = move != null && move.source() == partition ? move.bits() : new BitSet(0);
    equipping =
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
      // Leftovers of an earlier tenure, which the planner has all but always waited out.
      BitSet incoming = tenure.incoming();
      for (long cursor = incoming.isEmpty() ? Stride.END : 0; cursor != Stride.END; ) {
        cursor = delete(incoming, cursor);
      }
    }
    return outgoing;
  }

  /** As the source, exports the epoch once its operations are computed. */
  void send(Touched keys, Touched tokens) {
    if (outgoing.isEmpty()) {
      return;
    }
    if (equipping) {
      library.forEach((digest, code) -> out.choice(Item.BUNDLE).sized(digest).sized(code));
      out.choice(Item.HOLDS).sized(holds.encoded());
    }
    sendChanged(false, keys);
    sendChanged(true, tokens);
    if (tenure.copyCursor() != Stride.END && !paused) {
      tenure.copiedTo(Stride.walk(data, hidden, outgoing, tenure.copyCursor(), this::write));
    }
    if (tenure.copyCursor() == Stride.END) {
      out.choice(Item.COPIED);
    }
    // Under an id of its own, so that an epoch ends even if a forced source sends it differently.
    sendPiece(0, new Encoder().number(pieces).raw(out.array(), 0, out.size()).finish());
    out.clear();
  }

  /** In order of name, so that every replica cuts the same pieces. */
  private void sendChanged(boolean token, Touched touched) {
    for (KeyName key : new TreeSet<>(touched.keys)) {
      if (outgoing.get(key.slot()) && (!token || Tokens.isToken(key.name()[0]))) {
        Entry entry = key.find(token ? hidden : data);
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
  private void write(boolean token, Entry entry) {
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
  private Exchange.Id pieceId(int index) {
    return new Exchange.Id(Versions.last(data.epoch()), Integer.MAX_VALUE - index);
  }

  /** Ends the epoch and says so, unless it is the target and must wait for the source. */
  boolean finish() {
    if (move != null
        && move.target() == partition
        && !receive(move.source())
        && !exchange.isLost(move.source(), data.epoch())) {
      return false;
    }
    if (tenure.sweepCursor() != Stride.END) {
      tenure.sweptTo(delete(tenure.unswept(), tenure.sweepCursor()));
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
        case COPIED -> tenure.receivedAll();
      }
    }
  }

  private void storeKey(boolean exists, Decoder in) {
    Store store = in.flag() ? hidden : data;
    Key key = new KeyName(in.u16(), in.sized()).in(store);
    if (exists) {
      long version = in.number();
      long millis = in.number();
      store.put(
          key,
          version,
          io.aloha.engine.store.Slice.of(in.sized()),
          millis == 0 ? Store.NO_EXPIRY : store.timeMillis() + millis);
    } else {
      store.delete(key);
    }
  }

  /** Deletes a stride of those slots' keys, and returns where the next starts. */
  private long delete(BitSet slots, long from) {
    List<Runnable> deletes = new ArrayList<>();
    long next =
        Stride.walk(
            data,
            hidden,
            slots,
            from,
            (token, entry) -> {
              Store store = token ? hidden : data;
              KeyName key = KeyName.of(entry.slot(), entry.key());
              deletes.add(() -> store.delete(key.in(store)));
            });
    deletes.forEach(Runnable::run);
    return next;
  }
}
