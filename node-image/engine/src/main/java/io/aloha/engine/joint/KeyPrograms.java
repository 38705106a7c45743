package io.aloha.engine.joint;

import io.aloha.engine.functor.Answer;
import io.aloha.engine.store.Store;
import io.aloha.engine.wire.Decoder;

/** Redis's commands that read one key and write another. */
final class KeyPrograms {
  private KeyPrograms() {}

  static void rename(Joint joint, Answer answer) {
    boolean onlyIfNew = joint.arguments().flag();
    Cell from = joint.listed.get(0);
    Cell to = joint.listed.get(1);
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

  static void copy(Joint joint, Answer answer) {
    Cell from = joint.listed.get(0);
    Cell to = joint.listed.get(1);
    boolean copied = from.exists && (joint.arguments().flag() || !to.exists);
    if (copied) {
      to.set(from.value, from.expiryMillis);
    }
    answer.flag(copied);
  }

  static void setAllIfNone(Joint joint, Answer answer) {
    boolean none = joint.cells.stream().noneMatch(cell -> cell.exists);
    if (none) {
      Decoder values = joint.arguments();
      joint.listed.forEach(cell -> cell.set(values.sized(), Store.NO_EXPIRY));
    }
    answer.flag(none);
  }
}
