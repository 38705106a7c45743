package io.aloha.chaos.simulator.fault;

import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.RecoveryMessage;
import io.aloha.engine.message.Stored;
import java.util.List;

/** A step of the protocol at which a fault can be aimed, and the messages that give it away. */
public enum Moment {
  BATCH(List.of(Part.class, DataMessage.Installed.class)),
  CAP(List.of(Cap.class, EpochMessage.Capped.class)),
  COMMIT(List.of(Stored.Commit.class, DataMessage.Computed.class)),
  ADOPTION(List.of(Stored.Announce.class, RecoveryMessage.Adopted.class)),
  SETTLEMENT(List.of(RecoveryMessage.Holdings.class, RecoveryMessage.Settled.class)),
  RESUMPTION(List.of(RecoveryMessage.Resume.class)),
  CATCH_UP(List.of(DataMessage.Copy.class)),
  /** The swap that makes a learner joining, or a joining replica in sync. */
  PROMOTION(List.of());

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
  final List<Class<? extends Message>> signs;

  Moment(List<Class<? extends Message>> signs) {
    this.signs = signs;
  }
}
