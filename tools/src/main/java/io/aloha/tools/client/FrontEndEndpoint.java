package io.aloha.tools.client;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Levels;
import io.aloha.engine.session.login.Logins;
import io.aloha.server.security.ServerTrust;
import io.aloha.server.security.TlsChannel;
import io.aloha.server.security.TlsFailures;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.DefaultJedisSocketFactory;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisException;
import redis.clients.jedis.util.IOUtils;

/**
 * Where a front end listens, and how to be let in.
 *
 * @param tls null for plain text
 */
public record FrontEndEndpoint(String host, int port, ToolLogin login, @Nullable ServerTrust tls) {
  public static final String LOOPBACK = "127.0.0.1";

  private static final String TLS_FAILED = "TLS failed: ";
  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(1);
  private static final Duration STATUS_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration RECOVERY_TIMEOUT = Duration.ofSeconds(60);

  /** For an ordinary client, in plain text. */
  public FrontEndEndpoint(String host, int port, @Nullable String password) {
    this(
        host,
        port,
        password == null ? ToolLogin.NONE : new ToolLogin(false, () -> List.of(password)),
        null);
  }

  public static FrontEndEndpoint local(int port) {
    return new FrontEndEndpoint(LOOPBACK, port, null);
  }

  public FrontEndEndpoint asAdmin(String password) {
    return new FrontEndEndpoint(host, port, new ToolLogin(true, () -> List.of(password)), tls);
  }

  public FrontEndEndpoint withTls(ServerTrust trust) {
    return new FrontEndEndpoint(host, port, login, trust);
  }

  /** Opens a connection that waits at most {@code timeout} for any reply. */
  public Jedis connect(Duration timeout) {
    List<String> passwords = login.passwords.get();
    int millis = Math.toIntExact(timeout.toMillis());
    for (int i = 0; ; i++) {
      try {
        return connect(millis, passwords.isEmpty() ? null : passwords.get(i));
      } catch (JedisDataException refusal) {
        if (i + 1 >= passwords.size()
            || !String.valueOf(refusal.getMessage()).startsWith("WRONGPASS")) {
          throw refusal;
        }
      }
    }
  }

  private Jedis connect(int timeoutMillis, @Nullable String password) {
    return new Jedis(
        () -> open(timeoutMillis),
        DefaultJedisClientConfig.builder()
            .serverDefaultProtocol()
            .clientSetInfoConfig(ClientSetInfoConfig.DISABLED)
            .timeoutMillis(timeoutMillis)
            .user(login.admin ? Logins.ADMIN : null)
            .password(password)
            .build());
  }

  private Socket open(int timeoutMillis) {
    Socket plain =
        new DefaultJedisSocketFactory(
                new HostAndPort(host, port),
                DefaultJedisClientConfig.builder().timeoutMillis(timeoutMillis).build())
            .createSocket();
    try {
      // Jedis would end the connection with a reset, which a port forward reports as an error.
      plain.setSoLinger(false, 0);
      return tls == null ? plain : tls.secure(plain);
    } catch (IOException e) {
      IOUtils.closeQuietly(plain);
      String reason =
          e instanceof SocketTimeoutException
              ? "it does not answer the handshake"
              : TlsFailures.explain(e);
      throw new JedisConnectionException(TLS_FAILED + reason, e);
    }
  }

  /** The reply to {@code ALOHA.STATUS}, as it was sent. */
  public String statusJson() {
    return ask(STATUS_TIMEOUT, "ALOHA.STATUS");
  }

  /** The status, if the front end is up and gives it promptly. */
  public Optional<StatusReply> probe() {
    try {
      return Optional.of(StatusReply.parse(ask(PROBE_TIMEOUT, "ALOHA.STATUS")));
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

  /**
   * Says what keeping one replica of a disputed partition would overwrite, and with {@code force}
   * does it.
   */
  public String keep(String node, boolean force) {
    // The first release lacks the command, and its error would read as if this were not ALOHA.
    StatusReply status = StatusReply.parse(statusJson());
    if (status.version() > 0 && status.level() < Levels.DIGESTS) {
      throw new HaltException(
          "the cluster is at level %d, and replicas compare their data only from level %d on; there is nothing to choose"
              .formatted(status.level(), Levels.DIGESTS));
    }
    String[] arguments = force ? new String[] {node, "FORCE"} : new String[] {node};
    return ask(RECOVERY_TIMEOUT, "ALOHA.KEEP", arguments);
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
      if (String.valueOf(unreachable.getMessage()).startsWith(TLS_FAILED)) {
        throw new HaltException(
            "%s: %s; check --tls-ca and --tls-name".formatted(this, unreachable.getMessage()));
      }
      throw new HaltException(
          "no front end answers at %s; start one with 'aloha local', or check --host and --port"
              .formatted(this));
    }
  }

  /** Whether one of a front end's errors says that the caller is not let in. */
  public static boolean isDenial(String error) {
    return Stream.of("NOAUTH", "WRONGPASS", "NOPERM", TlsChannel.ONLY_TLS)
        .anyMatch(error::startsWith);
  }

  /** Puts one of this front end's errors into words for people. */
  public String explain(String error) {
    if (error.startsWith("NOAUTH")) {
      return this + " wants a password; give it with --password-file";
    }
    if (error.startsWith("WRONGPASS")) {
      return this
          + " refused the password; check "
          + (login.admin ? "--admin-password-file" : "--password-file");
    }
    if (error.startsWith("NOPERM")) {
      return this
          + " wants the administrator's password for this; give it with --admin-password-file";
    }
    if (error.startsWith(TlsChannel.ONLY_TLS)) {
      return this + " speaks only TLS; give its CA with --tls-ca";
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
