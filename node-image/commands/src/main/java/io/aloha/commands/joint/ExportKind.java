package io.aloha.commands.joint;

import io.aloha.cluster.wire.Encoder;

/**
 * How a participant's export begins. Anything but {@link #VALUES} ends the operation on every
 * partition, with nothing written.
 */
public enum ExportKind {
  VALUES(""),
  /**
   * Its guard failed here though it passed elsewhere, or its partition was forced back to an older
   * state.
   */
  LOST("ABORTED a partition lost its part of this transaction in a forced recovery"),
  TOO_LARGE("ABORTED the transaction reads more than 64 MiB from one partition"),
  NO_BUNDLE(""),
  OVER_BUDGET(
      "OOM The command did not run: too many large values are being copied at once; send it again");

  final String error;

  ExportKind(String error) {
    this.error = error;
  }

  /** An export that holds nothing else. */
  public byte[] alone() {
    return new Encoder().choice(this).finish();
  }
}
