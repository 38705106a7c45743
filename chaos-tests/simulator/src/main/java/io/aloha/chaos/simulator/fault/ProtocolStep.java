package io.aloha.chaos.simulator.fault;

import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.RecoveryMessage;
import io.aloha.engine.message.StoredRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A step of the protocol at which a fault can be aimed, and the message that gives it away. */
public enum ProtocolStep {
  BATCH(Part.class),
  CAP(Cap.class),
  SYNC(EpochMessage.Capped.class),
  COMMIT(StoredRecord.Commit.class),
  RESULT(DataMessage.Computed.class),
  ANNOUNCEMENT(StoredRecord.Announce.class),
  ADOPTION(RecoveryMessage.Adopted.class),
  SETTLEMENT(RecoveryMessage.Holdings.class),
  RESUMPTION(RecoveryMessage.Resume.class),
  CATCH_UP(DataMessage.Copy.class),
  /** Values for a joint operation, or a piece of a move. */
  EXPORT(StoredRecord.Inputs.class),
  /** A swap that founds or removes a partition, or begins or ends a move. */
  RESHARD_STEP(null),
  /** The swap that makes a learner joining, or a joining replica in sync. */
  PROMOTION(null);

  /** The steps that need no earlier fault to come about. */
  static final List<ProtocolStep> OF_AN_EPOCH = List.of(BATCH, CAP, SYNC, COMMIT, RESULT);

  final @Nullable Class<? extends Message> sign;

  ProtocolStep(@Nullable Class<? extends Message> sign) {
    this.sign = sign;
  }
}
