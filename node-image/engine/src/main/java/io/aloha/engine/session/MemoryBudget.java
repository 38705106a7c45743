package io.aloha.engine.session;

/**
 * Memory that a front end's connections share. Large holdings get the budget, small ones as much
 * again, and tiny ones are always allowed, so greedy clients do not stop modest ones.
 */
public final class MemoryBudget {
  private static final int TINY_BYTES = 2 << 10;
  private static final int SMALL_BYTES = 128 << 10;

  private final long limitBytes;
  private long usedBytes;

  public MemoryBudget(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  public Share share() {
    return new Share();
  }

  /** What one holder has of the budget. */
  public final class Share {
    private long heldBytes;

    private Share() {}

    /** Records the holder's new total, and returns whether it may keep that much. */
    public boolean hold(long bytes) {
      usedBytes += bytes - heldBytes;
      heldBytes = bytes;
      return bytes <= TINY_BYTES || usedBytes <= (bytes <= SMALL_BYTES ? 2 : 1) * limitBytes;
    }

    /** Whether this holder adds to a use of more than twice the budget. */
    public boolean isFarOver() {
      return heldBytes > SMALL_BYTES && usedBytes / 2 > limitBytes;
    }
  }
}
