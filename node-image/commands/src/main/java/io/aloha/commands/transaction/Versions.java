package io.aloha.commands.transaction;

/** A version is its epoch's number followed by a place in that epoch's window. */
public final class Versions {
  private static final int WINDOW_BITS = 20;

  /** How many versions an epoch has. */
  public static final int WINDOW = 1 << WINDOW_BITS;

  private Versions() {}

  public static long first(long epoch) {
    return epoch << WINDOW_BITS;
  }

  public static long last(long epoch) {
    return first(epoch) + WINDOW - 1;
  }

  public static long epochOf(long version) {
    return version >> WINDOW_BITS;
  }

  /** The newest epoch that ends at or before the version. */
  public static long endedBy(long version) {
    return version == last(epochOf(version)) ? epochOf(version) : epochOf(version) - 1;
  }
}
