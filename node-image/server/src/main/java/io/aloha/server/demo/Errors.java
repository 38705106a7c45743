package io.aloha.server.demo;

import io.aloha.engine.transaction.Failure;
import java.util.Arrays;
import java.util.Optional;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisException;

/** What an error tells a client about its command. */
final class Errors {
  private Errors() {}

  static boolean didNotRun(JedisException error) {
    return failure(error).filter(failure -> !failure.mayHaveRun()).isPresent();
  }

  /** Whether a cluster in trouble may give this error. Any other is a fault of the database. */
  static boolean allowed(JedisException error) {
    return error instanceof JedisConnectionException || failure(error).isPresent();
  }

  private static Optional<Failure> failure(JedisException error) {
    return Arrays.stream(Failure.values())
        .filter(failure -> failure.error().equals(error.getMessage()))
        .findFirst();
  }
}
