package io.aloha.commands.transaction;

/**
 * One atomic request.
 *
 * @param operations at least one, as {@link Operations} frames them; they run in this order
 */
public record EncodedTransaction(byte[] operations, TransactionEffect effect, Outcome outcome) {
  /** The largest {@code operations} that a front end takes. */
  public static final int MAX_BYTES = 128 << 20;

  /** The most keys that one may name. */
  public static final int MAX_KEYS = 1_000_000;

  /** For operations that are only built to be put inside another transaction. */
  public static final Outcome IGNORED =
      new Outcome() {
        @Override
        public void answer(Results results) {}

        @Override
        public void fail(TransactionFailure failure) {}
      };

  /**
   * Gets exactly one call, on the front end's thread, perhaps before {@code submit} returns. It may
   * submit from inside {@link #answer}.
   */
  public interface Outcome {
    void answer(Results results);

    void fail(TransactionFailure failure);
  }
}
