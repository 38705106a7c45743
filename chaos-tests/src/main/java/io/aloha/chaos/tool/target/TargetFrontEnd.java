package io.aloha.chaos.tool.target;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.Jedis;

/**
 * A way in for clients: one front end, or a Service that leads to any.
 *
 * @param password the ordinary one, as the workloads use no administrative command
 */
public record TargetFrontEnd(String name, String host, int port, @Nullable String password) {
  private static final int CONNECT_MILLIS = 2_000;

  /** Opens a connection that waits at most {@code timeout} for any reply. */
  public Jedis connect(Duration timeout) {
    return new Jedis(
        host,
        port,
        DefaultJedisClientConfig.builder()
            .serverDefaultProtocol()
            .clientSetInfoConfig(ClientSetInfoConfig.DISABLED)
            .connectionTimeoutMillis(CONNECT_MILLIS)
            .socketTimeoutMillis(Math.toIntExact(timeout.toMillis()))
            .password(password)
            .build());
  }

  @Override
  public String toString() {
    return name + " at " + host + ":" + port;
  }
}
