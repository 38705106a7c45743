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
    for (JointKey jointKey : joint.listed) {
      if (jointKey.is(JointKey.HIDDEN)) {
        long fingerprint = arguments.i64();
        // The token is looked at before the watched keys. The first run may have changed those,
        // and its retry must get the first reply rather than a nil that invites a second run.
        if (jointKey.value != null) {
          TokenRecords.recall(jointKey.value, fingerprint, answer);
          return;
        }
        guarded.recording = true;
      } else {
        unchanged &= arguments.number() == jointKey.version;
      }
    }
    // The versions were exported at this transaction's place in the order, so no write can
    // come between this check and the operations that it guards.
    guarded.passed = unchanged;
    if (unchanged) {
      answer.ok();
    } else {
      answer.nil();
    }
  }
}
