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

  /** No result: the operation is silent. It deletes every key of every partition. */
  public static void flush(Operations to) {
    beginEverywhere(to, Functor.FLUSH, Operations.SILENT);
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
