package io.aloha.server.resp;

import io.aloha.cluster.wire.Encoder;
import io.aloha.server.security.TlsChannel;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.net.NetSocketInternal;
import io.vertx.core.net.NetSocket;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * A client's socket. It works on the Netty channel beneath Vert.x's stream, which would copy every
 * byte once more and cannot keep half of a connection open.
 */
final class ChannelPipe implements ClientPipe {
  /** Netty copies each write to direct memory, so a long reply goes out in pieces. */
  private static final int PIECE_BYTES = 256 << 10;

  private static final long LINGER_MILLIS = 250;

  private final ContextInternal context;
  private final NetSocket socket;
  private final ChannelHandlerContext vertxHandler;
  private final Channel channel;
  private final @Nullable TlsChannel tls;
  private final Deque<ByteBuf> unsent = new ArrayDeque<>(2);
  private @Nullable ChannelFuture lastWrite;
  private long unsentBytes;
  private boolean writing;
  private boolean finishing;
  private boolean outputEnded;

  ChannelPipe(ContextInternal context, NetSocket socket, @Nullable TlsChannel tls) {
    this.context = context;
    this.socket = socket;
    this.tls = tls;
    vertxHandler = ((NetSocketInternal) socket).channelHandlerContext();
    channel = vertxHandler.channel();
    channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
  }

  void start(Listener listener) {
    if (tls != null) {
      tls.onSecured(listener::secured);
    }
    socket.shutdownHandler(grace -> listener.inputEnded());
    channel.pipeline().addBefore(vertxHandler.name(), "resp", new Inbound(listener));
  }

  @Override
  public void admit() {
    if (tls != null) {
      tls.admit();
    }
  }

  @Override
  public void setReading(boolean reading) {
    channel.config().setAutoRead(reading);
  }

  @Override
  public long unsentBytes() {
    return unsentBytes;
  }

  @Override
  public boolean isBehind() {
    return !unsent.isEmpty() || (lastWrite != null && !lastWrite.isDone());
  }

  @Override
  public void send(Encoder bytes) {
    if (channel.isActive()) {
      unsent.addLast(Unpooled.wrappedBuffer(bytes.array(), 0, bytes.size()));
      unsentBytes += bytes.size();
      write();
    }
  }

  /**
   * Input is read and dropped meanwhile, since closing on unread input resets the connection and
   * can destroy replies on their way.
   */
  @Override
  public void finish() {
    if (tls != null && !tls.isSecured()) {
      abort();
    } else if (!finishing) {
      finishing = true;
      setReading(true);
      write();
    }
  }

  /** Closes from below Vert.x's handler, which would wait for the client to read. */
  @Override
  public void abort() {
    if (tls != null) {
      tls.abort();
    } else {
      vertxHandler.close().addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
    }
  }

  private void write() {
    if (writing) {
      return;
    }
    writing = true;
    while (!unsent.isEmpty() && channel.isWritable()) {
      ByteBuf first = unsent.getFirst();
      ByteBuf piece = first.readRetainedSlice(Math.min(first.readableBytes(), PIECE_BYTES));
      unsentBytes -= piece.readableBytes();
      if (!first.isReadable()) {
        unsent.removeFirst().release();
      }
      lastWrite = channel.writeAndFlush(piece).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }
    writing = false;
    if (finishing && unsent.isEmpty()) {
      channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(sent -> endOutput());
    }
  }

  private void endOutput() {
    if (tls == null || !channel.isActive()) {
      linger();
    } else if (!outputEnded) {
      outputEnded = true;
      tls.endOutput().addListener(sent -> linger());
    }
  }

  private void linger() {
    DuplexChannel duplex = (DuplexChannel) channel;
    if (duplex.isInputShutdown() || !duplex.isActive()) {
      abort();
    } else if (!duplex.isOutputShutdown()) {
      duplex.shutdownOutput().addListener(done -> context.setTimer(LINGER_MILLIS, id -> abort()));
    }
  }

  private final class Inbound extends ChannelInboundHandlerAdapter {
    private final Listener listener;

    Inbound(Listener listener) {
      this.listener = listener;
    }

    @Override
    public void channelRead(ChannelHandlerContext handler, Object message) {
      ByteBuf bytes = (ByteBuf) message;
      try {
        context.dispatch(bytes, listener::received);
      } finally {
        bytes.release();
      }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext handler, Object event) {
      if (event instanceof ChannelInputShutdownEvent
          || (event instanceof SslCloseCompletionEvent closed && closed.isSuccess())) {
        context.dispatch(listener::inputEnded);
      } else {
        handler.fireUserEventTriggered(event);
      }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext handler) {
      if (channel.isWritable() && !writing && !unsent.isEmpty()) {
        write();
        context.dispatch(listener::drained);
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext handler) {
      unsent.clear();
      unsentBytes = 0;
      context.dispatch(listener::closed);
      handler.fireChannelInactive();
    }

    /** Only the socket's own errors come here, such as a reset by the client. */
    @Override
    public void exceptionCaught(ChannelHandlerContext handler, Throwable cause) {
      abort();
    }
  }
}
