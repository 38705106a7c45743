package io.aloha.server.security;

import io.aloha.engine.host.EventLog;
import io.aloha.server.thread.DaemonThreads;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/**
 * TLS for one port, from a folder in cert-manager's layout. Each handshake uses its newest files.
 */
public final class TlsFolder {
  static {
    // TLS 1.2 would let a client demand any number of handshakes on one connection.
    System.setProperty("jdk.tls.rejectClientInitiatedRenegotiation", "true");
  }

  public static final String CERTIFICATE = "tls.crt";

  private static final List<String> CIPHERS =
      List.of(
          "TLS_AES_128_GCM_SHA256",
          "TLS_AES_256_GCM_SHA384",
          "TLS_CHACHA20_POLY1305_SHA256",
          "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
          "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256",
          "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384",
          "TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384");
  private static final int WARM_UP_ROUNDS = 2;
  private static final int WARM_UP_BYTES = 32 << 10;

  /** Apart, so that callers cannot delay this node's own calls. */
  final ThreadPoolExecutor answering = worker();

  final ThreadPoolExecutor calling = worker();
  final boolean mutual;

  private final Path certificate;
  private final ReloadingFiles<TlsCredentials> files;
  private final EventLog events;
  private final ThrottledWarnings warnings;
  private volatile String untimely = "";

  /** Mutual TLS 1.3. Throws a {@code HaltException} if the files are unfit. */
  public static TlsFolder forPeers(Path folder, EventLog events) {
    return new TlsFolder(folder, true, events);
  }

  /** TLS 1.2 or 1.3, in which only the node shows a certificate. */
  public static TlsFolder forClients(Path folder, EventLog events) {
    return new TlsFolder(folder, false, events);
  }

  private TlsFolder(Path folder, boolean mutual, EventLog events) {
    this.mutual = mutual;
    this.events = events;
    certificate = folder.resolve(CERTIFICATE);
    warnings = new ThrottledWarnings(events);
    files =
        new ReloadingFiles<>(
            "TLS files from " + folder,
            Stream.of(CERTIFICATE, "tls.key", "ca.crt")
                .limit(mutual ? 3 : 2)
                .map(folder::resolve)
                .toList(),
            TlsCredentials::parse,
            events);
  }

  /** Takes up changed files, and says once when the certificate is out of date. */
  public synchronized void poll() {
    files.poll();
    String now = files.get().untimely();
    if (!now.isEmpty() && !now.equals(untimely)) {
      events.warn(
          "the certificate %s %s, so new connections with %s fail; replace it, and this node takes it up by itself"
              .formatted(certificate, now, mutual ? "other nodes" : "clients"));
    }
    untimely = now;
  }

  /** When the certificate in use ends. */
  public Instant expiry() {
    return files.get().notAfter();
  }

  /** When the last of the trusted CAs ends. */
  public Instant authorityExpiry() {
    return Collections.max(
        files.get().authorities().certificates().stream()
            .map(ca -> ca.getNotAfter().toInstant())
            .toList());
  }

  /**
   * Shakes hands with itself in memory. A JVM's first handshake loads hundreds of classes, which
   * could take longer than peers wait for a heartbeat.
   */
  public void warmUp() {
    for (int i = 0; i < WARM_UP_ROUNDS; i++) {
      EmbeddedChannel server = new EmbeddedChannel(new SslHandler(engine(false)));
      EmbeddedChannel client = new EmbeddedChannel(new SslHandler(engine(true)));
      try {
        var unused = client.writeAndFlush(Unpooled.wrappedBuffer(new byte[WARM_UP_BYTES]));
        while (!client.outboundMessages().isEmpty()) {
          carry(client, server);
          carry(server, client);
        }
      } catch (DecoderException refused) {
        // A certificate that is out of date has its own line in the log.
      }
      var unused = server.close();
      unused = client.close();
      for (EmbeddedChannel end : List.of(server, client)) {
        end.releaseInbound();
        end.releaseOutbound();
      }
    }
  }

  TlsCredentials credentials() {
    return files.get();
  }

  SSLEngine engine(boolean calls) {
    SSLEngine engine = files.get().context().createSSLEngine();
    engine.setUseClientMode(calls);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setProtocols(
        mutual ? new String[] {"TLSv1.3"} : new String[] {"TLSv1.3", "TLSv1.2"});
    parameters.setCipherSuites(CIPHERS.toArray(String[]::new));
    parameters.setNeedClientAuth(mutual);
    engine.setSSLParameters(parameters);
    return engine;
  }

  /** Call it on the node's loop. While its own certificate is out of date, that explains it all. */
  void warn(String line) {
    if (files.get().untimely().isEmpty()) {
      warnings.warn(line);
    }
  }

  private static void carry(EmbeddedChannel from, EmbeddedChannel to) {
    while (!from.outboundMessages().isEmpty()) {
      to.writeInbound(from.outboundMessages().remove());
    }
  }

  /** Its queue has one task a connection at most, and a connection takes its task away with it. */
  private static ThreadPoolExecutor worker() {
    return DaemonThreads.pool("aloha-tls", 1);
  }
}
