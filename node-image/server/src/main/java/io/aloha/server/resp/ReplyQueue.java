package io.aloha.server.resp;

import io.aloha.cluster.wire.Encoder;
import io.aloha.commands.reply.ReplyWriter;
import io.aloha.engine.session.ReplySlot;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Puts one connection's replies in request order. It also decides how many may be outstanding: the
 * size of a reply is unknown until it comes, so the window opens with each one and narrows after a
 * large one.
 */
final class ReplyQueue {
  private static final int FIRST_WINDOW = 64;
  private static final int MAX_WINDOW = 4096;
  private static final int WINDOW_BYTES = 16 << 20;
  private static final int MOST_EXPECTED_BYTES = 64 << 10;

  private final Deque<Place> places = new ArrayDeque<>();
  private final RespWriter writer = new RespWriter();
  private final Runnable onReply;
  private Encoder ready = new Encoder();
  private int expectedBytes;
  private long earlyBytes;
  private int window = FIRST_WINDOW;

  ReplyQueue(Runnable onReply) {
    this.onReply = onReply;
  }

  ReplySlot reserve() {
    Place place = new Place(places.peekLast());
    places.addLast(place);
    return place;
  }

  boolean isFull() {
    return places.size() >= window;
  }

  boolean isWaiting() {
    return !places.isEmpty();
  }

  long heldBytes() {
    return ready.size() + earlyBytes;
  }

  /** Hands over the replies that are next in order, if there are any. */
  @Nullable Encoder takeReady() {
    if (ready.size() == 0) {
      return null;
    }
    Encoder taken = ready;
    expectedBytes = Math.min(taken.size(), MOST_EXPECTED_BYTES);
    ready = new Encoder();
    writer.to(ready, 2);
    return taken;
  }

  /** Gives an error in place of every reply that has not come. Any that comes later is dropped. */
  void failWaiting(String error) {
    while (!places.isEmpty()) {
      Place first = places.getFirst();
      first.begin(2).error(error);
      first.end();
    }
  }

  private final class Place implements ReplySlot {
    private @Nullable Encoder own;
    private int startedAt;
    private boolean ended;

    /** The buffer of the finished reply just before, which this one joins if it comes at once. */
    private @Nullable Encoder shared;

    Place(@Nullable Place before) {
      shared = before != null && before.ended ? before.own : null;
    }

    @Override
    public ReplyWriter begin(int protocol) {
      boolean first = places.peekFirst() == this;
      shared = !first && places.peekLast() == this ? shared : null;
      if (!first) {
        own = shared == null ? new Encoder() : shared;
      } else if (ready.size() == 0) {
        // Only now, so that an idle connection holds no buffer.
        ready.reserve(expectedBytes);
      }
      Encoder target = own == null ? ready : own;
      startedAt = target.size();
      return writer.to(target, protocol);
    }

    @Override
    public void end() {
      if (ended) {
        return;
      }
      ended = true;
      int size = (own == null ? ready : own).size() - startedAt;
      window = Math.min(window + 1, MAX_WINDOW);
      if (size > WINDOW_BYTES / MAX_WINDOW) {
        window = Math.min(window, 1 + WINDOW_BYTES / size);
      }
      earlyBytes += own == null ? 0 : size;
      if (shared != null) {
        places.removeLast();
      }
      while (!places.isEmpty() && places.getFirst().ended) {
        Encoder waiting = places.removeFirst().own;
        if (waiting != null) {
          ready.raw(waiting.array(), 0, waiting.size());
          earlyBytes -= waiting.size();
        }
      }
      onReply.run();
    }
  }
}
