package io.aloha.tools.demo;

import io.aloha.commands.transaction.TransactionFailure;
import java.util.Arrays;
import java.util.Optional;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisException;

/** What an error tells a client about its command. */
final class ErrorReplies {
  private ErrorReplies() {}

  static boolean didNotRun(JedisException error) {
    return failure(error).filter(failure -> !failure.mayHaveRun()).isPresent();
  }

  /** Whether a cluster in trouble may give this error. Any other is a fault of the database. */
  static boolean allowed(JedisException error) {
    return error instanceof JedisConnectionException || failure(error).isPresent();
  }

  private static Optional<TransactionFailure> failure(JedisException error) {
    return Arrays.stream(TransactionFailure.values())
        .filter(failure -> failure.error().equals(error.getMessage()))
        .findFirst();
  }
}
