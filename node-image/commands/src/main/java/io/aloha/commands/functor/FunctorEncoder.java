package io.aloha.commands.functor;

import io.aloha.cluster.wire.Encoder;
import io.aloha.commands.transaction.Operations;
import io.aloha.store.ByteWindow;

/**
 * Adds operations to a transaction. Each comment names the {@link ResultKind}. Callers keep keys
 * and values within the store's limits.
 */
public final class FunctorEncoder {
  private FunctorEncoder() {}

  /** The value, or nil. */
  public static void get(Operations to, ByteWindow key) {
    keyOnly(to, FunctorType.GET, key);
  }

  /** 1 or 0. */
  public static void exists(Operations to, ByteWindow key) {
    keyOnly(to, FunctorType.EXISTS, key);
  }

  /** The version that last wrote the key, or 0 if it is missing. */
  public static void version(Operations to, ByteWindow key) {
    keyOnly(to, FunctorType.GET_VERSION, key);
  }

  /** No result: the operation is silent. It clears any expiry. */
  public static void set(Operations to, ByteWindow key, ByteWindow value) {
    finish(to, begin(to, FunctorType.VALUE, key, Operations.SILENT), value);
  }

  /** 1 if the key existed, else 0. */
  public static void delete(Operations to, ByteWindow key) {
    keyOnly(to, FunctorType.DELETED, key);
  }

  /** The sum, or an error. */
  public static void add(Operations to, ByteWindow key, long amount) {
    begin(to, FunctorType.ADD, key, 0).i64(amount);
    to.end();
  }

  /** The new length, or an error. */
  public static void append(Operations to, ByteWindow key, ByteWindow suffix) {
    finish(to, begin(to, FunctorType.APPEND, key, 0), suffix);
  }

  /** From each partition, its number of keys. */
  public static void count(Operations to) {
    beginEverywhere(to, FunctorType.COUNT, 0);
    to.end();
  }

  /**
   * From each partition, as bytes, three numbers: its keys, those of them that expire, and the heap
   * that its store takes. They are for people: only the first is the same on every replica. A
   * release that lacks this answers as to {@link #count}.
   */
  public static void census(Operations to) {
    beginEverywhere(to, FunctorType.COUNT, 0).u8(1);
    to.end();
  }

  /** No result: the operation is silent. It deletes every key of every partition. */
  public static void flush(Operations to) {
    beginEverywhere(to, FunctorType.FLUSH, Operations.SILENT);
    to.end();
  }

  /**
   * OK, or nil if a condition fails; the old value or nil instead, if that is asked for.
   *
   * @param conditions {@link WriteConditions} on the key's existence
   */
  public static void set(
      Operations to,
      ByteWindow key,
      ByteWindow value,
      int conditions,
      boolean returnOld,
      Expiry expiry) {
    finish(
        to, expiry.write(begin(to, FunctorType.SET, key, 0).u8(conditions).flag(returnOld)), value);
  }

  /** The value, or nil. */
  public static void getAndDelete(Operations to, ByteWindow key) {
    keyOnly(to, FunctorType.GET_AND_DELETE, key);
  }

  /** The value, or nil. */
  public static void getAndExpire(Operations to, ByteWindow key, Expiry expiry) {
    expiry.write(begin(to, FunctorType.GET_AND_EXPIRE, key, 0));
    to.end();
  }

  /**
   * 1, or 0 if the key is missing or a condition fails.
   *
   * @param conditions {@link WriteConditions} on the key's present expiry
   */
  public static void expire(Operations to, ByteWindow key, int conditions, Expiry expiry) {
    expiry.write(begin(to, FunctorType.EXPIRE, key, 0).u8(conditions));
    to.end();
  }

  /** Milliseconds; -1 if the key does not expire, and -2 if it is missing. */
  public static void getExpiry(Operations to, ByteWindow key, boolean fromNow) {
    begin(to, FunctorType.GET_EXPIRY, key, 0).flag(fromNow);
    to.end();
  }

  /** The value's length, or 0. */
  public static void length(Operations to, ByteWindow key) {
    keyOnly(to, FunctorType.LENGTH, key);
  }

  /** The bytes between two offsets, both included. Negative ones count from the end. */
  public static void getRange(Operations to, ByteWindow key, long first, long last) {
    begin(to, FunctorType.GET_RANGE, key, 0).i64(first).i64(last);
    to.end();
  }

  /** The new length, or an error. The offset is not negative. */
  public static void setRange(Operations to, ByteWindow key, long offset, ByteWindow bytes) {
    finish(to, begin(to, FunctorType.SET_RANGE, key, 0).i64(offset), bytes);
  }

  /** The sum as text, or an error. */
  public static void addFloat(Operations to, ByteWindow key, ByteWindow amount) {
    finish(to, begin(to, FunctorType.ADD_FLOAT, key, 0), amount);
  }

  /** The larger of the value and the bound, which the key then holds; or an error. */
  public static void max(Operations to, ByteWindow key, long bound) {
    begin(to, FunctorType.MAX, key, 0).i64(bound);
    to.end();
  }

  /** The smaller of the value and the bound, which the key then holds; or an error. */
  public static void min(Operations to, ByteWindow key, long bound) {
    begin(to, FunctorType.MIN, key, 0).i64(bound);
    to.end();
  }

  /**
   * From each partition, {@link ResultKind#KEYS}: the cursor at which it stopped after looking at
   * about {@code count} keys, and all that match before that cursor.
   */
  public static void scan(Operations to, long cursor, long count, ByteWindow pattern) {
    finish(to, beginEverywhere(to, FunctorType.SCAN, 0).number(cursor).number(count), pattern);
  }

  /**
   * From each partition, {@link ResultKind#KEYS}: its number of keys, and one of them if it has
   * any.
   */
  public static void sample(Operations to, long random) {
    beginEverywhere(to, FunctorType.SAMPLE, 0).i64(random);
    to.end();
  }

  private static void keyOnly(Operations to, FunctorType functor, ByteWindow key) {
    begin(to, functor, key, 0);
    to.end();
  }

  private static Encoder begin(Operations to, FunctorType functor, ByteWindow key, int flags) {
    return to.begin(KeySlots.of(key) | flags, functor.effect)
        .u8(functor.code)
        .sized(key.array(), key.offset(), key.length());
  }

  private static Encoder beginEverywhere(Operations to, FunctorType functor, int flags) {
    return to.begin(Operations.EVERY_PARTITION | flags, functor.effect).u8(functor.code);
  }

  private static void finish(Operations to, Encoder body, ByteWindow rest) {
    body.raw(rest.array(), rest.offset(), rest.length());
    to.end();
  }
}
