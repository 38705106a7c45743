package io.aloha.server.resp;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.wire.Encoder;
import io.netty.buffer.ByteBuf;
import io.vertx.core.Context;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Carries bytes between the front end's loop and a socket on another, which then pays for the
 * system calls and for TLS. Each direction keeps its order, and what is on the way is bounded.
 */
final class CrossLoopPipe implements ClientPipe {
  private static final int INBOUND_BYTES = 256 << 10;
  private static final int UNAUTHENTICATED_INBOUND_BYTES = 1 << 10;

  /** So little output on its way is not counted, which saves a message back for most replies. */
  private static final int TRIFLE_BYTES = 1 << 10;

  private final Context front;
  private final Context back;
  private final ChannelPipe transport;
  private final AtomicLong inbound = new AtomicLong();
  private final AtomicLong outbound = new AtomicLong();
  private final ForwardingListener receiver = new ForwardingListener();
  private volatile int inboundLimit = UNAUTHENTICATED_INBOUND_BYTES;
  private volatile long unsent;
  private volatile boolean behind;
  private volatile boolean reading = true;
  private @Nullable Listener listener;

  private CrossLoopPipe(Context front, Context back, ChannelPipe transport) {
    this.front = front;
    this.back = back;
    this.transport = transport;
  }

  /** Call it on the socket's loop. {@code accept} runs on the front end's, before any input. */
  static void start(
      Context front, Context back, ChannelPipe transport, Function<ClientPipe, Listener> accept) {
    CrossLoopPipe crossLoopPipe = new CrossLoopPipe(front, back, transport);
    post(front, () -> crossLoopPipe.listener = accept.apply(crossLoopPipe));
    transport.start(crossLoopPipe.receiver);
  }

  @Override
  public void admit() {
    inboundLimit = INBOUND_BYTES;
    post(
        back,
        () -> {
          transport.admit();
          receiver.regulate();
        });
  }

  @Override
  public void setReading(boolean wanted) {
    if (wanted != reading) {
      reading = wanted;
      post(
          back,
          () -> {
            receiver.regulate();
            if (!wanted) {
              // The output that made the connection pause may have left meanwhile.
              receiver.drained();
            }
          });
    }
  }

  @Override
  public long unsentBytes() {
    long onItsWay = outbound.get();
    return (onItsWay > TRIFLE_BYTES ? onItsWay : 0) + unsent;
  }

  @Override
  public boolean isBehind() {
    return behind;
  }

  @Override
  public void send(Encoder bytes) {
    int size = bytes.size();
    outbound.addAndGet(size);
    post(
        back,
        () -> {
          transport.send(bytes);
          receiver.publish();
          if (outbound.getAndAdd(-size) > TRIFLE_BYTES) {
            receiver.drained();
          }
        });
  }

  @Override
  public void finish() {
    post(
        back,
        () -> {
          receiver.finishing = true;
          transport.finish();
        });
  }

  @Override
  public void abort() {
    post(back, transport::abort);
  }

  private void deliver(ByteBuf bytes) {
    int size = bytes.readableBytes();
    try {
      requireNonNull(listener).received(bytes);
    } finally {
      bytes.release();
    }
    inbound.addAndGet(-size);
    if (receiver.throttled) {
      post(back, receiver::regulate);
    }
  }

  private static void post(Context loop, Runnable task) {
    try {
      loop.runOnContext(turn -> task.run());
    } catch (RejectedExecutionException e) {
      // The node is closing, and all its sockets with it.
    }
  }

  /** The end on the socket's loop. */
  private final class ForwardingListener implements Listener {
    volatile boolean throttled;
    boolean finishing;

    @Override
    public void secured() {
      tell(Listener::secured);
    }

    @Override
    public void received(ByteBuf bytes) {
      if (!finishing) {
        inbound.addAndGet(bytes.readableBytes());
        regulate();
        publish();
        bytes.retain();
        post(front, () -> deliver(bytes));
      }
    }

    @Override
    public void inputEnded() {
      tell(Listener::inputEnded);
    }

    @Override
    public void drained() {
      publish();
      tell(Listener::drained);
    }

    @Override
    public void closed() {
      publish();
      tell(Listener::closed);
    }

    void publish() {
      unsent = transport.unsentBytes();
      behind = transport.isBehind();
    }

    /** Sets the flag before it looks, so that a delivery either is seen or sees the flag. */
    void regulate() {
      throttled = true;
      throttled = inbound.get() >= inboundLimit;
      transport.setReading(finishing || (reading && !throttled));
    }

    private void tell(Consumer<Listener> news) {
      post(front, () -> news.accept(requireNonNull(listener)));
    }
  }
}
