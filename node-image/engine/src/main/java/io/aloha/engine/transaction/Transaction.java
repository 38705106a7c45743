package io.aloha.engine.transaction;

/**
 * One atomic request.
 *
 * @param operations at least one, as {@link Operations} frames them; they run in this order
 */
public record Transaction(byte[] operations, Effect effect, Outcome outcome) {
  /** The largest {@code operations} that a front end takes. */
  public static final int MAX_BYTES = 128 << 20;

  /**
   * Gets exactly one call, on the front end's thread, perhaps before {@code submit} returns. It
   * must not submit from inside that call.
   */
  public interface Outcome {
    void answer(Results results);

    void fail(Failure failure);
  }
}
