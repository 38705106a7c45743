package io.aloha.procedure;

import java.util.List;

/**
 * One run of a procedure. It sees its own writes, which take effect on all partitions or on none.
 */
public interface Call extends View {
  /**
   * Writes a declared key or a {@linkplain Bytes#dependent dependent} one. A key that was read
   * keeps its expiry.
   */
  void set(Bytes key, Bytes value);

  /** Writes a key that expires at that time, in milliseconds since 1970. */
  void set(Bytes key, Bytes value, long expiresAtMillis);

  default void set(Bytes key, long value) {
    set(key, Bytes.of(value));
  }

  void delete(Bytes key);

  /**
   * The transaction's time, in milliseconds since 1970. It is the same on every replica, which no
   * other clock is.
   */
  long timeMillis();

  /** The keys that {@link DependentProcedure#discover} named; otherwise none. */
  List<Bytes> discovered();
}
