package io.aloha.commands.functor;

import io.aloha.cluster.wire.MalformedException;
import io.aloha.commands.transaction.TransactionEffect;

/**
 * The types of functor. An operation's body is the type's code, the sized key if it has one, then
 * its arguments. Bodies stay in logs, so a code never changes its layout or its meaning: new
 * behaviour takes a new code.
 */
enum FunctorType {
  /** The value. */
  VALUE(1, TransactionEffect.GROW),
  DELETED(2, TransactionEffect.SHRINK),
  /** A 64-bit amount. */
  ADD(3, TransactionEffect.GROW),
  /** The suffix. */
  APPEND(4, TransactionEffect.GROW),
  GET(5, TransactionEffect.READ),
  EXISTS(6, TransactionEffect.READ),
  /** Optionally a byte, which asks for a census. */
  COUNT(7, TransactionEffect.READ),
  FLUSH(8, TransactionEffect.SHRINK),
  /** {@link WriteConditions}, whether to return the old value, an {@link Expiry}, the value. */
  SET(9, TransactionEffect.GROW),
  GET_AND_DELETE(10, TransactionEffect.SHRINK),
  /** An {@link Expiry}. */
  GET_AND_EXPIRE(11, TransactionEffect.SHRINK),
  /** {@link WriteConditions}, an {@link Expiry}. */
  EXPIRE(12, TransactionEffect.SHRINK),
  /** Whether to count from now. */
  GET_EXPIRY(13, TransactionEffect.READ),
  LENGTH(14, TransactionEffect.READ),
  /** The first and last offset, 64 bits each. */
  GET_RANGE(15, TransactionEffect.READ),
  /** A 64-bit offset, the bytes. */
  SET_RANGE(16, TransactionEffect.GROW),
  /** The amount, as text. */
  ADD_FLOAT(17, TransactionEffect.GROW),
  /** A 64-bit bound. */
  MAX(18, TransactionEffect.GROW),
  /** A 64-bit bound. */
  MIN(19, TransactionEffect.GROW),
  /** A cursor, how many keys to look at, a pattern. */
  SCAN(20, TransactionEffect.READ),
  /** 64 random bits. */
  SAMPLE(21, TransactionEffect.READ),
  GET_VERSION(22, TransactionEffect.READ);

  private static final FunctorType[] BY_CODE = new FunctorType[256];

  static {
    for (FunctorType functor : values()) {
      BY_CODE[functor.code] = functor;
    }
  }

  final int code;
  final TransactionEffect effect;

  FunctorType(int code, TransactionEffect effect) {
    this.code = code;
    this.effect = effect;
  }

  static FunctorType of(int code) {
    FunctorType functor = BY_CODE[code];
    if (functor == null) {
      throw new MalformedException(
          "an operation has functor type " + code + ", which this release lacks; upgrade the node");
    }
    return functor;
  }
}
