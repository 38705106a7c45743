package io.aloha.engine.functor;

import io.aloha.engine.store.Slice;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.wire.Encoder;

/**
 * Adds operations to a transaction. Each comment names the {@link Result}. Callers keep keys and
 * values within the store's limits.
 */
public final class Functors {
  private Functors() {}

  /** The value, or nil. */
  public static void get(Operations to, Slice key) {
    keyOnly(to, Functor.GET, key);
  }

  /** 1 or 0. */
  public static void exists(Operations to, Slice key) {
    keyOnly(to, Functor.EXISTS, key);
  }

  /** The version that last wrote the key, or 0 if it is missing. */
  public static void version(Operations to, Slice key) {
    keyOnly(to, Functor.GET_VERSION, key);
  }

  /** No result: the operation is silent. It clears any expiry. */
  public static void set(Operations to, Slice key, Slice value) {
    finish(to, begin(to, Functor.VALUE, key, Operations.SILENT), value);
  }

  /** 1 if the key existed, else 0. */
  public static void delete(Operations to, Slice key) {
    keyOnly(to, Functor.DELETED, key);
  }

  /** The sum, or an error. */
  public static void add(Operations to, Slice key, long amount) {
    begin(to, Functor.ADD, key, 0).i64(amount);
    to.end();
  }

  /** The new length, or an error. */
  public static void append(Operations to, Slice key, Slice suffix) {
    finish(to, begin(to, Functor.APPEND, key, 0), suffix);
  }

  /** From each partition, its number of keys. */
  public static void count(Operations to) {
    beginEverywhere(to, Functor.COUNT, 0);
    to.end();
  }

  /**
   * From each partition, as bytes, three numbers: its keys, those of them that expire, and the heap
   * that its store takes. They are for people: only the first is the same on every replica. A
   * release that lacks this answers as to {@link #count}.
   */
  public static void census(Operations to) {
    beginEverywhere(to, Functor.COUNT, 0).u8(1);
    to.end();
  }

  /** No result: the operation is silent. It deletes every key of every partition. */
  public static void flush(Operations to) {
    beginEverywhere(to, Functor.FLUSH, Operations.SILENT);
    to.end();
  }

  /**
   * OK, or nil if a condition fails; the old value or nil instead, if that is asked for.
   *
   * @param conditions {@link Conditions} on the key's existence
   */
  public static void set(
      Operations to, Slice key, Slice value, int conditions, boolean returnOld, Expiry expiry) {
    finish(to, expiry.write(begin(to, Functor.SET, key, 0).u8(conditions).flag(returnOld)), value);
  }

  /** The value, or nil. */
  public static void getAndDelete(Operations to, Slice key) {
    keyOnly(to, Functor.GET_AND_DELETE, key);
  }

  /** The value, or nil. */
  public static void getAndExpire(Operations to, Slice key, Expiry expiry) {
    expiry.write(begin(to, Functor.GET_AND_EXPIRE, key, 0));
    to.end();
  }

  /**
   * 1, or 0 if the key is missing or a condition fails.
   *
   * @param conditions {@link Conditions} on the key's present expiry
   */
  public static void expire(Operations to, Slice key, int conditions, Expiry expiry) {
    expiry.write(begin(to, Functor.EXPIRE, key, 0).u8(conditions));
    to.end();
  }

  /** Milliseconds; -1 if the key does not expire, and -2 if it is missing. */
  public static void getExpiry(Operations to, Slice key, boolean fromNow) {
    begin(to, Functor.GET_EXPIRY, key, 0).flag(fromNow);
    to.end();
  }

  /** The value's length, or 0. */
  public static void length(Operations to, Slice key) {
    keyOnly(to, Functor.LENGTH, key);
  }

  /** The bytes between two offsets, both included. Negative ones count from the end. */
  public static void getRange(Operations to, Slice key, long first, long last) {
    begin(to, Functor.GET_RANGE, key, 0).i64(first).i64(last);
    to.end();
  }

  /** The new length, or an error. The offset is not negative. */
  public static void setRange(Operations to, Slice key, long offset, Slice bytes) {
    finish(to, begin(to, Functor.SET_RANGE, key, 0).i64(offset), bytes);
  }

  /** The sum as text, or an error. */
  public static void addFloat(Operations to, Slice key, Slice amount) {
    finish(to, begin(to, Functor.ADD_FLOAT, key, 0), amount);
  }

  /** The larger of the value and the bound, which the key then holds; or an error. */
  public static void max(Operations to, Slice key, long bound) {
    begin(to, Functor.MAX, key, 0).i64(bound);
    to.end();
  }

  /** The smaller of the value and the bound, which the key then holds; or an error. */
  public static void min(Operations to, Slice key, long bound) {
    begin(to, Functor.MIN, key, 0).i64(bound);
    to.end();
  }

  /**
   * From each partition, {@link Result#KEYS}: the cursor at which it stopped after looking at about
   * {@code count} keys, and all that match before that cursor.
   */
  public static void scan(Operations to, long cursor, long count, Slice pattern) {
    finish(to, beginEverywhere(to, Functor.SCAN, 0).number(cursor).number(count), pattern);
  }

  /**
   * From each partition, {@link Result#KEYS}: its number of keys, and one of them if it has any.
   */
  public static void sample(Operations to, long random) {
    beginEverywhere(to, Functor.SAMPLE, 0).i64(random);
    to.end();
  }

  private static void keyOnly(Operations to, Functor functor, Slice key) {
    begin(to, functor, key, 0);
    to.end();
  }

  private static Encoder begin(Operations to, Functor functor, Slice key, int flags) {
    return to.begin(Slots.of(key) | flags, functor.effect)
        .u8(functor.code)
        .sized(key.array(), key.offset(), key.length());
  }

  private static Encoder beginEverywhere(Operations to, Functor functor, int flags) {
    return to.begin(Operations.EVERY_PARTITION | flags, functor.effect).u8(functor.code);
  }

  private static void finish(Operations to, Encoder body, Slice rest) {
    body.raw(rest.array(), rest.offset(), rest.length());
    to.end();
  }
}
