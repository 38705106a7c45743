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
  COUNT(7, Effect.READ),
  FLUSH(8, Effect.SHRINK);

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
