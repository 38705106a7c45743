package io.aloha.engine.command;

import io.aloha.engine.functor.Result;
import io.aloha.engine.transaction.ResultList;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.MalformedException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** The replies that several commands share. */
final class Replies {
  static final Reply OK = simple("OK");

  /** One result, as it is. */
  static final Reply RESULT = (results, out) -> write(results.next(), out);

  static final String TOO_LARGE =
      "ERR the command ran, but its reply passed the limit of 128 MiB from one partition at once;"
          + " ask for less at a time";

  /** For a reply that has no operations behind it. */
  static final Results NO_RESULTS =
      new Results() {
        @Override
        public Decoder next() {
          throw new IllegalStateException("a command without operations has no results");
        }

        @Override
        public int partitions() {
          return 0;
        }
      };

  private Replies() {}

  static Reply simple(String text) {
    return (results, out) -> out.simple(text);
  }

  static Reply error(String text) {
    return (results, out) -> out.error(text);
  }

  static Reply integer(long value) {
    return (results, out) -> out.integer(value);
  }

  static Reply bulk(byte[] bytes) {
    return (results, out) -> out.bulk(bytes, 0, bytes.length);
  }

  static Reply bulk(String text) {
    return (results, out) -> out.bulk(text);
  }

  static Reply verbatim(String text) {
    return (results, out) -> out.verbatim(text);
  }

  static Reply array(int count) {
    return (results, out) -> {
      out.array(count);
      for (int i = 0; i < count; i++) {
        write(results.next(), out);
      }
    };
  }

  static Reply sum(int count) {
    return (results, out) -> out.integer(sum(results, count));
  }

  static long sum(Results results, int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += Result.integer(results.next());
    }
    return sum;
  }

  /** One result of an operation that carries an expiry. */
  static Reply timed(String command) {
    return (results, out) -> {
      Decoder result = results.next();
      if (Result.kindOf(result) == Result.BAD_EXPIRY) {
        out.error(ExpiryUnit.invalid(command));
      } else {
        write(result, out);
      }
    };
  }

  /** The reply that a result makes. It takes no further results. */
  static Reply of(Decoder result) {
    return (results, out) -> write(result, out);
  }

  /** The error of the first result whose moment cannot be read, if there is one. */
  static Optional<Reply> unavailable(ResultList results) {
    return results.all().stream()
        .map(result -> result.decoder())
        .filter(result -> Result.kindOf(result) == Result.UNAVAILABLE)
        .findFirst()
        .map(Replies::of);
  }

  /** A text as errors take it, with one character for each of its bytes in UTF-8. */
  static String asBytes(String text) {
    return new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
  }

  static void write(Decoder result, ReplyWriter out) {
    Result kind = Result.kindOf(result);
    switch (kind) {
      case NIL -> out.nil();
      case OK -> out.simple("OK");
      case INTEGER -> out.integer(Result.integer(result));
      case BYTES -> out.bulk(kind.open(result).array(), result.position(), result.remaining());
      case ERROR, UNAVAILABLE ->
          out.error(
              new String(
                  kind.open(result).array(),
                  result.position(),
                  result.remaining(),
                  StandardCharsets.ISO_8859_1));
      case TOO_LARGE -> out.error(TOO_LARGE);
      default -> throw new MalformedException("a result is unexpectedly " + kind);
    }
  }
}
