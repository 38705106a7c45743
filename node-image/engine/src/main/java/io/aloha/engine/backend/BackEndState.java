package io.aloha.engine.backend;

import io.aloha.cluster.membership.Member;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.ReplicaState;

/** What a back end does under one membership version. */
sealed interface BackEndState permits InSyncState, LearnerState, RebaseState {
  /** Says whether the message was one for this state. */
  boolean handle(Member sender, Message message, byte[] encoded);

  void flush();

  default void tick() {}

  /** Another version has come. Callbacks that are still due must do nothing. */
  void end();

  default ReplicaState.Progress progress() {
    return ReplicaState.Progress.BEHIND;
  }
}
