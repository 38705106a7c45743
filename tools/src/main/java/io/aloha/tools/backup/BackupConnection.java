package io.aloha.tools.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.backup.stored.BackupException.Reason;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Connection;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisException;

/**
 * One thread's connection to a front end. Any failure closes it and is thrown as a {@link
 * BackupException}; the next call connects again, perhaps to another front end or cluster.
 */
final class BackupConnection implements AutoCloseable {
  private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(60);

  private final FrontEndEndpoint frontEnd;
  private @Nullable Jedis jedis;

  BackupConnection(FrontEndEndpoint frontEnd) {
    this.frontEnd = frontEnd;
  }

  /** The status of a front end that belongs to a cluster. */
  StatusReply status() {
    StatusReply status = StatusReply.parse(new String((byte[]) call("ALOHA.STATUS"), UTF_8));
    if (status.version() == 0) {
      throw new BackupException(Reason.UNAVAILABLE, "the cluster at %s is starting", frontEnd);
    }
    return status;
  }

  /** Takes arguments that are bytes already, or else by their text. */
  Object call(String command, Object... arguments) {
    send(command, arguments);
    return guard(Connection::getOne);
  }

  /** Like {@link #call}, but empty if the answer is an error with that code. */
  Optional<Object> callUnless(String code, String command, Object... arguments) {
    send(command, arguments);
    return guard(
        connection -> {
          try {
            return Optional.of(connection.getOne());
          } catch (JedisDataException error) {
            if (String.valueOf(error.getMessage()).startsWith(code)) {
              return Optional.empty();
            }
            throw error;
          }
        });
  }

  /** Sends without waiting; {@link #awaitReplies} must follow before any call. */
  void send(String command, Object... arguments) {
    byte[][] words =
        Stream.of(arguments)
            .map(word -> word instanceof byte[] bytes ? bytes : word.toString().getBytes(UTF_8))
            .toArray(byte[][]::new);
    guard(
        connection -> {
          connection.sendCommand(() -> command.getBytes(UTF_8), words);
          return true;
        });
  }

  void awaitReplies(int count) {
    for (int i = 0; i < count; i++) {
      guard(Connection::getOne);
    }
  }

  boolean isConnected() {
    return jedis != null;
  }

  static long number(List<?> reply, int index) {
    Object item = reply.get(index);
    return item instanceof byte[] digits ? Long.parseLong(new String(digits, UTF_8)) : (Long) item;
  }

  private <T> T guard(Function<Connection, T> use) {
    try {
      if (jedis == null) {
        jedis = frontEnd.connect(REPLY_TIMEOUT);
      }
      return use.apply(jedis.getConnection());
    } catch (JedisException failure) {
      close();
      throw explain(failure);
    }
  }

  private BackupException explain(JedisException failure) {
    String error = String.valueOf(failure.getMessage());
    if (!(failure instanceof JedisDataException)) {
      return new BackupException(
          Reason.UNAVAILABLE, "no answer from a front end at %s: %s", frontEnd, error);
    }
    if (FrontEndEndpoint.isDenial(error)) {
      return new BackupException(Reason.ACCESS_DENIED, "%s", frontEnd.explain(error));
    }
    if (error.startsWith("OOM command not allowed when a back end")) {
      return new BackupException(
          Reason.NO_ROOM,
          "the data does not fit in the cluster at %s; give it more memory, disk or partitions",
          frontEnd);
    }
    return new BackupException(Reason.UNAVAILABLE, "%s answered: %s", frontEnd, error);
  }

  @Override
  public void close() {
    Jedis open = jedis;
    jedis = null;
    if (open != null) {
      try {
        open.close();
      } catch (JedisException unsent) {
        // It is closed all the same, and whoever sent those commands has been told of a failure.
      }
    }
  }
}
