package io.aloha.commands.functor;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;

/** What a write does to its key's expiry. It is stored as the kind's code and 64 bits. */
public record Expiry(Kind kind, long millis) {
  public static final Expiry NEVER = new Expiry(Kind.NEVER, 0);
  public static final Expiry UNCHANGED = new Expiry(Kind.UNCHANGED, 0);

  /** In the order of their codes. */
  public enum Kind {
    NEVER(0),
    UNCHANGED(1),
    /** Counted from the time of the operation's epoch, so that a replay does not restart it. */
    AFTER(2),
    AT(3);

    private static final Kind[] BY_CODE = values();

    private final int code;

    Kind(int code) {
      this.code = code;
    }
  }

  static Expiry read(Decoder body) {
    return new Expiry(body.oneOf(Kind.BY_CODE), body.i64());
  }

  Encoder write(Encoder body) {
    return body.number(kind.code).i64(millis);
  }

  boolean isTimed() {
    return kind == Kind.AFTER || kind == Kind.AT;
  }

  boolean overflows(long timeMillis) {
    return kind == Kind.AFTER && millis > 0 && timeMillis > Long.MAX_VALUE - millis;
  }

  /** The time that a timed expiry names. */
  long resolve(long timeMillis) {
    return kind == Kind.AFTER ? timeMillis + millis : millis;
  }
}
