package io.aloha.engine.functor;

import io.aloha.engine.transaction.Effect;
import io.aloha.engine.wire.MalformedException;

/**
 * The types of functor. An operation's body is the type's code, the sized key if it has one, then
 * its arguments. Bodies stay in logs, so a code never changes its layout or its meaning: new
 * behaviour takes a new code.
 */
enum Functor {
  /** The value. */
  VALUE(1, Effect.GROW),
  DELETED(2, Effect.SHRINK),
  /** A 64-bit amount. */
  ADD(3, Effect.GROW),
  /** The suffix. */
  APPEND(4, Effect.GROW),
  GET(5, Effect.READ),
  EXISTS(6, Effect.READ),
  /** Optionally a byte, which asks for a census. */
  COUNT(7, Effect.READ),
  FLUSH(8, Effect.SHRINK),
  /** {@link Conditions}, whether to return the old value, an {@link Expiry}, the value. */
  SET(9, Effect.GROW),
  GET_AND_DELETE(10, Effect.SHRINK),
  /** An {@link Expiry}. */
  GET_AND_EXPIRE(11, Effect.SHRINK),
  /** {@link Conditions}, an {@link Expiry}. */
  EXPIRE(12, Effect.SHRINK),
  /** Whether to count from now. */
  GET_EXPIRY(13, Effect.READ),
  LENGTH(14, Effect.READ),
  /** The first and last offset, 64 bits each. */
  GET_RANGE(15, Effect.READ),
  /** A 64-bit offset, the bytes. */
  SET_RANGE(16, Effect.GROW),
  /** The amount, as text. */
  ADD_FLOAT(17, Effect.GROW),
  /** A 64-bit bound. */
  MAX(18, Effect.GROW),
  /** A 64-bit bound. */
  MIN(19, Effect.GROW),
  /** A cursor, how many keys to look at, a pattern. */
  SCAN(20, Effect.READ),
  /** 64 random bits. */
  SAMPLE(21, Effect.READ),
  GET_VERSION(22, Effect.READ);

  private static final Functor[] BY_CODE = new Functor[256];

  static {
    for (Functor functor : values()) {
      BY_CODE[functor.code] = functor;
    }
  }

  final int code;
  final Effect effect;

  Functor(int code, Effect effect) {
    this.code = code;
    this.effect = effect;
  }

  static Functor of(int code) {
    Functor functor = BY_CODE[code];
    if (functor == null) {
      throw new MalformedException(
          "an operation has functor type " + code + ", which this release lacks; upgrade the node");
    }
    return functor;
  }
}
