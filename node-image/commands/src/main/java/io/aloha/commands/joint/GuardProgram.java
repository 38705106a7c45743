package io.aloha.commands.joint;

import io.aloha.cluster.wire.Decoder;
import io.aloha.commands.functor.ResultWriter;

/**
 * The operation that opens a transaction with watched keys or a token. Its arguments are any
 * token's fingerprint, then each watched key's version.
 */
final class GuardProgram {
  private GuardProgram() {}

  /**
   * Answers OK if the transaction runs, nil if a watched key changed, or what its token remembers.
   */
  static void decide(JointOperation joint, GuardState guarded, ResultWriter answer) {
    Decoder arguments = joint.arguments();
    boolean unchanged = true;
    for (JointKey cell : joint.listed) {
      if (cell.is(JointKey.HIDDEN)) {
        long fingerprint = arguments.i64();
        if (cell.value != null) {
          TokenRecords.recall(cell.value, fingerprint, answer);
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
