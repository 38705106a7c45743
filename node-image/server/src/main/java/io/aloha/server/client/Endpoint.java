package io.aloha.server.client;

import io.aloha.engine.host.HaltException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisException;

/** Where a front end listens, and the password that it wants. */
public record Endpoint(String host, int port, @Nullable String password) {
  public static final String LOOPBACK = "127.0.0.1";

  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(1);
  private static final Duration STATUS_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration RECOVERY_TIMEOUT = Duration.ofSeconds(60);

  public static Endpoint local(int port) {
    return new Endpoint(LOOPBACK, port, null);
  }

  /** Opens a connection that waits at most {@code timeout} for any reply. */
  public Jedis connect(Duration timeout) {
    return new Jedis(
        host,
        port,
        DefaultJedisClientConfig.builder()
            .serverDefaultProtocol()
            .clientSetInfoConfig(ClientSetInfoConfig.DISABLED)
            .timeoutMillis(Math.toIntExact(timeout.toMillis()))
            .password(password)
            .build());
  }

  /** The reply to {@code ALOHA.STATUS}, as it was sent. */
  public String statusJson() {
    return ask(STATUS_TIMEOUT, "ALOHA.STATUS");
  }

  /** The status, if the front end is up and gives it promptly. */
  public Optional<ClusterStatus> probe() {
    try {
      return Optional.of(ClusterStatus.parse(ask(PROBE_TIMEOUT, "ALOHA.STATUS")));
    } catch (HaltException notAnswering) {
      return Optional.empty();
    }
  }

  /** Says what a forced recovery of the partition may lose, and with {@code force} does it. */
  public String recover(int partition, boolean force) {
    String number = Integer.toString(partition);
    String[] arguments = force ? new String[] {number, "FORCE"} : new String[] {number};
    return ask(RECOVERY_TIMEOUT, "ALOHA.RECOVER", arguments);
  }

  private String ask(Duration timeout, String command, String... arguments) {
    try (Jedis jedis = connect(timeout)) {
      Object reply = jedis.sendCommand(() -> command.getBytes(StandardCharsets.UTF_8), arguments);
      if (reply instanceof byte[] text) {
        return new String(text, StandardCharsets.UTF_8);
      }
      throw new HaltException(notAloha());
    } catch (JedisDataException refusal) {
      throw new HaltException(explain(String.valueOf(refusal.getMessage())));
    } catch (JedisException unreachable) {
      throw new HaltException(
          "no front end answers at %s; start one with 'aloha local', or check --host and --port"
              .formatted(this));
    }
  }

  /** Puts one of this front end's errors into words for people. */
  public String explain(String error) {
    if (error.startsWith("NOAUTH")) {
      return this + " wants a password; give it with --password-file";
    }
    if (error.startsWith("WRONGPASS")) {
      return this + " refused the password; check --password-file";
    }
    return error.startsWith("ERR unknown command") ? notAloha() : error.replaceFirst("^ERR ", "");
  }

  private String notAloha() {
    return "the server at " + this + " is not an ALOHA front end; check --host and --port";
  }

  /** The address, without the password. */
  @Override
  public String toString() {
    return host + ":" + port;
  }
}
