package io.aloha.bench.server;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.BenchWaits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisSocketFactory;
import redis.clients.jedis.exceptions.JedisConnectionException;

/** Connections for loading, checking and asking; not for load that is measured. */
public final class LoopbackConnections {
  public static final String HOST = "127.0.0.1";

  private static final int TIMEOUT_MILLIS = Math.toIntExact(BenchWaits.LIMIT.toMillis());

  private LoopbackConnections() {}

  static Jedis connect(int port, Optional<Path> authority) {
    DefaultJedisClientConfig config =
        DefaultJedisClientConfig.builder()
            .serverDefaultProtocol()
            .clientSetInfoConfig(ClientSetInfoConfig.DISABLED)
            .timeoutMillis(TIMEOUT_MILLIS)
            .build();
    return authority
        .map(file -> new Jedis(secure(port, trusting(file)), config))
        .orElseGet(() -> new Jedis(new HostAndPort(HOST, port), config));
  }

  private static JedisSocketFactory secure(int port, SSLContext context) {
    return () -> {
      try {
        var socket = context.getSocketFactory().createSocket(HOST, port);
        socket.setSoTimeout(TIMEOUT_MILLIS);
        socket.setTcpNoDelay(true);
        return socket;
      } catch (IOException e) {
        throw new JedisConnectionException(e);
      }
    };
  }

  private static SSLContext trusting(Path authority) {
    try (InputStream in = Files.newInputStream(authority)) {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      store.setCertificateEntry(
          "ca", CertificateFactory.getInstance("X.509").generateCertificate(in));
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (IOException | GeneralSecurityException e) {
      throw new BenchException("cannot trust " + authority, e);
    }
  }
}
