package io.aloha.engine.host;

/**
 * The unit that the network carries. Hosts pass it on without looking inside.
 *
 * @param version the membership version of its link, or 0 for a notice outside any link
 * @param sequence its number on that link, from 1; 0 in a notice or a bare acknowledgement
 * @param acknowledged the last number that its sender has received on that link
 * @param message shared between frames and with the log, so never changed
 */
public record Frame(long version, long sequence, long acknowledged, byte[] message) {
  /** No message is longer, so a host may refuse one that claims to be. */
  public static final int MAX_MESSAGE_BYTES = 512 << 20;
}
