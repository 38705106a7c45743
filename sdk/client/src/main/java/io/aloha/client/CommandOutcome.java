package io.aloha.client;

import io.aloha.procedure.Bytes;
import io.aloha.procedure.Reply;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What came of sending one command.
 *
 * @param reply nil unless the kind is {@link Kind#REPLIED}
 * @param problem the error, or why there is no reply
 */
record CommandOutcome(Kind kind, Reply reply, String problem) {
  static final Reply NIL = new Reply.Value(null);

  enum Kind {
    REPLIED,
    ABORTED,
    TOKEN_USED,
    /** It did not run, and trying again would not help. */
    REFUSED,
    /** It did not run, but may on another front end or later. */
    UNAVAILABLE,
    /** It may have run, and no reply says so. */
    LOST,
    /** It ran, but its reply is an error or has one inside. */
    RAN_WITH_ERROR
  }

  static CommandOutcome of(Reply reply) {
    return new CommandOutcome(Kind.REPLIED, reply, "");
  }

  static CommandOutcome failure(Kind kind, String problem) {
    return new CommandOutcome(kind, NIL, problem);
  }

  static CommandOutcome error(String text) {
    String[] parts = text.split(" ", 2);
    return switch (parts[0]) {
      case "ABORTED" -> failure(Kind.ABORTED, parts.length > 1 ? parts[1] : "");
      case "TOKENUSED" -> failure(Kind.TOKEN_USED, text);
      case "TRYAGAIN", "CLUSTERDOWN", "NOREPLICAS" -> failure(Kind.UNAVAILABLE, text);
      case "UNKNOWN" -> failure(Kind.LOST, text);
      default ->
          failure(
              text.startsWith("ERR the command ran") ? Kind.RAN_WITH_ERROR : Kind.REFUSED, text);
    };
  }

  boolean replied() {
    return kind == Kind.REPLIED;
  }

  /** Whether another attempt may fare better. */
  boolean isRetryable() {
    return kind == Kind.UNAVAILABLE || kind == Kind.LOST;
  }

  /** Whether a front end gave an error, as opposed to a reply or nothing. */
  boolean isRefusal() {
    return !replied() && kind != Kind.LOST;
  }

  /** Pairs the keys of an {@code MGET} with the values in its reply, less the missing ones. */
  Map<Bytes, Bytes> valuesOf(List<Bytes> keys) {
    List<Reply> values = ((Reply.Array) reply).elements();
    Map<Bytes, Bytes> found = new LinkedHashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      Bytes value = ((Reply.Value) values.get(i)).value();
      if (value != null) {
        found.put(keys.get(i), value);
      }
    }
    return Collections.unmodifiableMap(found);
  }
}
