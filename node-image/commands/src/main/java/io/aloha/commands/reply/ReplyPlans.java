package io.aloha.commands.reply;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.MalformedException;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.transaction.ResultList;
import io.aloha.commands.transaction.Results;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** The replies that several commands share. */
public final class ReplyPlans {
  public static final ReplyPlan OK = simple("OK");

  /** One result, as it is. */
  public static final ReplyPlan RESULT = (results, out) -> write(results.next(), out);

  public static final String TOO_LARGE =
      "ERR the command ran, but its reply passed the limit of 128 MiB from one partition at once;"
          + " ask for less at a time";

  /** For a reply that has no operations behind it. */
  public static final Results NO_RESULTS =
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

  private ReplyPlans() {}

  public static ReplyPlan simple(String text) {
    return (results, out) -> out.simple(text);
  }

  public static ReplyPlan error(String text) {
    return (results, out) -> out.error(text);
  }

  public static ReplyPlan integer(long value) {
    return (results, out) -> out.integer(value);
  }

  public static ReplyPlan bulk(byte[] bytes) {
    return (results, out) -> out.bulk(bytes, 0, bytes.length);
  }

  public static ReplyPlan bulk(String text) {
    return (results, out) -> out.bulk(text);
  }

  public static ReplyPlan verbatim(String text) {
    return (results, out) -> out.verbatim(text);
  }

  public static ReplyPlan array(int count) {
    return (results, out) -> {
      out.array(count);
      for (int i = 0; i < count; i++) {
        write(results.next(), out);
      }
    };
  }

  public static ReplyPlan sum(int count) {
    return (results, out) -> out.integer(sum(results, count));
  }

  public static long sum(Results results, int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += ResultKind.integer(results.next());
    }
    return sum;
  }

  /** The reply that a result makes. It takes no further results. */
  public static ReplyPlan of(Decoder result) {
    return (results, out) -> write(result, out);
  }

  /** The error of the first result whose moment cannot be read, if there is one. */
  public static Optional<ReplyPlan> unavailable(ResultList results) {
    return results.all().stream()
        .map(result -> result.decoder())
        .filter(result -> ResultKind.kindOf(result) == ResultKind.UNAVAILABLE)
        .findFirst()
        .map(ReplyPlans::of);
  }

  /** A text as errors take it, with one character for each of its bytes in UTF-8. */
  public static String asBytes(String text) {
    return new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
  }

  public static void write(Decoder result, ReplyWriter out) {
    ResultKind kind = ResultKind.kindOf(result);
    switch (kind) {
      case NIL -> out.nil();
      case OK -> out.simple("OK");
      case INTEGER -> out.integer(ResultKind.integer(result));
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
