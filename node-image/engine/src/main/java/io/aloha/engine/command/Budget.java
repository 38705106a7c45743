package io.aloha.engine.command;

/** Memory that a front end's connections share. Small holdings are always allowed. */
public final class Budget {
  private static final int FREE_BYTES = 128 << 10;

  private final long limitBytes;
  private long usedBytes;

  public Budget(long limitBytes) {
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
      return isAllowed();
    }

    public boolean isAllowed() {
      return heldBytes <= FREE_BYTES || usedBytes <= limitBytes;
    }

    /** Whether this holder adds to a use of more than twice the budget. */
    public boolean isFarOver() {
      return heldBytes > FREE_BYTES && usedBytes / 2 > limitBytes;
    }
  }
}
