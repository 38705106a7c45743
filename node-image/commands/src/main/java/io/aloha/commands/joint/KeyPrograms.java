package io.aloha.commands.joint;

import io.aloha.cluster.wire.Decoder;
import io.aloha.commands.functor.ResultWriter;
import io.aloha.store.Store;

/** Redis's commands that read one key and write another. */
final class KeyPrograms {
  private KeyPrograms() {}

  static void rename(JointOperation joint, ResultWriter answer) {
    boolean onlyIfNew = joint.arguments().flag();
    JointKey from = joint.listed.get(0);
    JointKey to = joint.listed.get(1);
    if (!from.exists) {
      answer.error("ERR no such key");
      return;
    }
    boolean renamed = !from.equals(to) && !(onlyIfNew && to.exists);
    if (renamed) {
      to.set(from.value, from.expiryMillis);
      from.set(null, Store.NO_EXPIRY);
    }
    if (onlyIfNew) {
      answer.flag(renamed);
    } else {
      answer.ok();
    }
  }

  static void copy(JointOperation joint, ResultWriter answer) {
    JointKey from = joint.listed.get(0);
    JointKey to = joint.listed.get(1);
    boolean copied = from.exists && (joint.arguments().flag() || !to.exists);
    if (copied) {
      to.set(from.value, from.expiryMillis);
    }
    answer.flag(copied);
  }

  static void setAllIfNone(JointOperation joint, ResultWriter answer) {
    boolean none = joint.jointKeys.stream().noneMatch(jointKey -> jointKey.exists);
    if (none) {
      Decoder values = joint.arguments();
      joint.listed.forEach(jointKey -> jointKey.set(values.sized(), Store.NO_EXPIRY));
    }
    answer.flag(none);
  }
}
