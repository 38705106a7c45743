package io.aloha.commands.functor;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.MalformedException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The kinds of result, and readers for them. A result is its kind's byte, then its content. */
public enum ResultKind {
  NIL(0),
  OK(1),
  /** A signed number, its sign in the lowest bit. */
  INTEGER(2),
  BYTES(3),
  /** The text of a Redis error, code first. */
  ERROR(4),
  /** The operation ran, but what it returned did not fit in the batch's answer. */
  TOO_LARGE(5),
  /** An expiry did not fit in 64 bits once the epoch's time was added. Nothing was changed. */
  BAD_EXPIRY(6),
  /** A number, then for each key its scan cursor and its sized name. */
  KEYS(7),
  /**
   * A procedure's reply: a kind, then a 64-bit integer, sized bytes, a list of the same, or
   * nothing.
   */
  NESTED(8),
  /** A dependent procedure did not run, since its declared keys now lead to this list of keys. */
  STALE_KEYS(9),
  /** A procedure did not run, since a partition lacks its code. */
  NO_BUNDLE(10),
  /** The transaction ran before under its token, with these results. */
  REMEMBERED(11),
  /** The text of an error: the moment that a read asks for cannot be read. */
  UNAVAILABLE(12);

  private static final ResultKind[] BY_CODE = values();

  final int code;

  ResultKind(int code) {
    this.code = code;
  }

  /** Tells a result's kind without moving the cursor. */
  public static ResultKind kindOf(Decoder result) {
    int code = result.hasRemaining() ? result.array()[result.position()] : -1;
    if (code < 0 || code >= BY_CODE.length) {
      throw new MalformedException("a result has the unknown kind " + code);
    }
    return BY_CODE[code];
  }

  public static long integer(Decoder result) {
    long folded = INTEGER.open(result).number();
    return (folded >>> 1) ^ -(folded & 1);
  }

  /** A copy of a value, or null for {@link #NIL}. */
  public static byte @Nullable [] bytes(Decoder result) {
    return kindOf(result) == NIL ? null : rest(BYTES.open(result));
  }

  public static String error(Decoder result) {
    return new String(rest(ERROR.open(result)), StandardCharsets.UTF_8);
  }

  /** Steps to the content of a result, which must be of this kind. */
  public Decoder open(Decoder result) {
    ResultKind found = kindOf(result);
    if (found != this) {
      throw new MalformedException("a result is " + found + " where " + this + " was expected");
    }
    result.skip(1);
    return result;
  }

  private static byte[] rest(Decoder content) {
    int length = content.remaining();
    int start = content.skip(length);
    return Arrays.copyOfRange(content.array(), start, start + length);
  }
}
