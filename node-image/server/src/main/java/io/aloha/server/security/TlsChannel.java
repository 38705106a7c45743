package io.aloha.server.security;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.util.ReferenceCountUtil;
import io.vertx.core.Context;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.net.NetSocketInternal;
import io.vertx.core.net.NetSocket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.concurrent.ThreadPoolExecutor;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * TLS beneath a socket that has neither read nor written yet. Its user sees only plain bytes, and
 * any failure as a close, and sets the deadline. The costly steps of a handshake run off the loop.
 * Vert.x's own TLS would hide a connection until its handshake is over, when it is too late to
 * bound it.
 */
public final class TlsChannel {
  /** The first byte that any TLS caller sends. */
  public static final byte HANDSHAKE_RECORD = 0x16;

  /** The error for a Redis client that speaks plain text. */
  public static final String ONLY_TLS = "ERR this port speaks only TLS";

  private static final int MAX_HANDSHAKE_BYTES = 32 << 10;
  private static final long CLOSE_NOTIFY_MILLIS = 250;
  private static final String USE_TLS = "-" + ONLY_TLS + "\r\n";

  private final TlsFolder folder;
  private final ContextInternal context;
  private final Channel channel;
  private final String other;
  private final boolean calls;
  private final ThreadPoolExecutor worker;
  private final SslHandler ssl;
  private final ChannelHandlerContext wire;
  private Runnable onSecured = () -> {};
  private @Nullable Runnable task;

  /** Those by which the other node's certificate was last judged. */
  private @Nullable CertificateAuthorities judgedBy;

  private long handshakeBytes;
  private boolean secured;
  private boolean admitted;
  private boolean failed;

  /** Secures a connection that was accepted. */
  public static TlsChannel answer(TlsFolder folder, Context context, NetSocket socket) {
    return new TlsChannel(
        folder, context, socket, "a caller at " + UnauthenticatedConnections.host(socket), false);
  }

  /** Secures a connection to another node, which the log calls {@code other}. */
  public static TlsChannel call(TlsFolder folder, Context context, NetSocket socket, String other) {
    return new TlsChannel(folder, context, socket, other, true);
  }

  private TlsChannel(
      TlsFolder folder, Context context, NetSocket socket, String other, boolean calls) {
    this.folder = folder;
    this.context = (ContextInternal) context;
    this.other = other;
    this.calls = calls;
    channel = ((NetSocketInternal) socket).channelHandlerContext().channel();
    worker = calls ? folder.calling : folder.answering;
    ssl = new SslHandler(folder.engine(calls), this::delegate);
    ssl.setHandshakeTimeoutMillis(0);
    ssl.setCloseNotifyFlushTimeoutMillis(CLOSE_NOTIFY_MILLIS);
    channel.pipeline().addFirst("tls-wire", new Wire());
    wire = channel.pipeline().firstContext();
    channel.pipeline().addAfter(wire.name(), "tls-plain", new Plain());
    channel.pipeline().addAfter(wire.name(), "tls", ssl);
  }

  public void onSecured(Runnable action) {
    onSecured = action;
  }

  public boolean isSecured() {
    return secured;
  }

  /** Whether the other side has taken part in a handshake, however that went. */
  public boolean hasShakenHands() {
    return secured || failed;
  }

  /** Says that the other side has authenticated, and may from now on be slow to read. */
  public void admit() {
    admitted = true;
  }

  /** Tells the other side that all has been sent. */
  public ChannelFuture endOutput() {
    return ssl.closeOutbound();
  }

  /** Closes at once, with no word to the other side. */
  public void abort() {
    var unused = wire.close();
  }

  private void delegate(Runnable step) {
    task = step;
    worker.execute(step);
  }

  private void secure() {
    if (!secured && isStillTrusted()) {
      secured = true;
      admitted |= folder.mutual;
      channel.config().setAutoRead(true);
      context.dispatch(onSecured);
    }
  }

  /** A resumed session skips the check of the chain, and a CA can be withdrawn at any time. */
  private boolean isStillTrusted() {
    TlsCredentials now = folder.credentials();
    if (folder.mutual && !now.authorities().equals(judgedBy)) {
      try {
        if (judgedBy == null
            || !now.authorities().certificates().containsAll(judgedBy.certificates())) {
          var chain = ssl.engine().getSession().getPeerCertificates();
          now.check(Arrays.copyOf(chain, chain.length, X509Certificate[].class));
        }
        judgedBy = now.authorities();
      } catch (CertificateException | SSLException e) {
        if (secured) {
          // No cause for a warning: after a rotation, the next connection shows a new certificate.
          failed = true;
          abort();
        } else {
          fail(TlsFailures.explain(e));
        }
      }
    }
    return !failed;
  }

  private void fail(String reason) {
    warn(reason);
    abort();
  }

  private void warn(String reason) {
    if (!failed) {
      failed = true;
      folder.warn("TLS with " + other + " failed: " + reason);
    }
  }

  private boolean hasReadEnough() {
    return !secured && handshakeBytes > MAX_HANDSHAKE_BYTES;
  }

  /** Sees the encrypted bytes. */
  private final class Wire extends ChannelDuplexHandler {
    @Override
    public void channelRead(ChannelHandlerContext handler, Object message) {
      ByteBuf bytes = (ByteBuf) message;
      if (mayRead(bytes)) {
        handshakeBytes += bytes.readableBytes();
        if (hasReadEnough()) {
          // Not an error, as a client may send commands right behind its handshake.
          channel.config().setAutoRead(false);
        }
        handler.fireChannelRead(bytes);
      } else {
        bytes.release();
        abort();
      }
    }

    private boolean mayRead(ByteBuf bytes) {
      if (!calls && handshakeBytes == 0 && bytes.getByte(bytes.readerIndex()) != HANDSHAKE_RECORD) {
        warn(TlsFailures.NOT_TLS);
        if (!folder.mutual) {
          var unused = wire.writeAndFlush(Unpooled.copiedBuffer(USE_TLS, US_ASCII));
        }
      }
      // TLS answers some records by itself, and those answers must not pile up.
      return !failed && (admitted || channel.isWritable()) && (!secured || isStillTrusted());
    }

    @Override
    public void read(ChannelHandlerContext handler) {
      if (!hasReadEnough()) {
        handler.read();
      }
    }

    @Override
    public void flush(ChannelHandlerContext handler) {
      if (!secured || isStillTrusted()) {
        handler.flush();
      }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext handler, Object event) {
      if (event instanceof ChannelInputShutdownEvent && !secured) {
        abort();
      } else {
        handler.fireUserEventTriggered(event);
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext handler) {
      if (task != null) {
        worker.remove(task);
      }
      handler.fireChannelInactive();
    }
  }

  /** Sees the plain bytes, and how the handshake ended. */
  private final class Plain extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext handler, Object message) {
      if (secured && !failed) {
        handler.fireChannelRead(message);
      } else {
        ReferenceCountUtil.release(message);
        abort();
      }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext handler, Object event) {
      if (!(event instanceof SslHandshakeCompletionEvent done)) {
        handler.fireUserEventTriggered(event);
      } else if (done.isSuccess()) {
        secure();
      } else if (done.cause() instanceof SSLException cause && channel.isActive()) {
        // The handler closes, once it has sent the alert that tells the other side why.
        warn(TlsFailures.explain(cause));
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext handler, Throwable cause) {
      if (cause instanceof Error) {
        handler.fireExceptionCaught(cause);
      } else if (cause instanceof DecoderException || cause instanceof SSLException) {
        fail(TlsFailures.explain(cause));
      } else {
        abort();
      }
    }
  }
}
