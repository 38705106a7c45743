package io.aloha.engine.joint;

import io.aloha.engine.functor.Answer;
import io.aloha.engine.wire.Decoder;

/**
 * The operation that opens a transaction with watched keys or a token. Its arguments are any
 * token's fingerprint, then each watched key's version.
 */
final class Guards {
  private Guards() {}

  /**
   * Answers OK if the transaction runs, nil if a watched key changed, or what its token remembers.
   */
  static void decide(Joint joint, Guarded guarded, Answer answer) {
    Decoder arguments = joint.arguments();
    boolean unchanged = true;
    for (Cell cell : joint.listed) {
      if (cell.is(Cell.HIDDEN)) {
        long fingerprint = arguments.i64();
        if (cell.value != null) {
          Tokens.recall(cell.value, fingerprint, answer);
          return;
        }
        guarded.recording = true;
      } else {
        unchanged &= arguments.number() == cell.version;
      }
    }
    guarded.passed = unchanged;
    if (unchanged) {
      answer.ok();
    } else {
      answer.nil();
    }
  }
}
