package io.aloha.engine.message;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.wire.Encoder;

/** One thing said or stored. {@link MessageCodec} adds the tag that tells the kinds apart. */
public sealed interface Message
    permits Notice, EpochMessage, RecoveryMessage, DataMessage, StoredRecord {
  void write(Encoder out);

  /**
   * The least level that a node must know in order to be sent this, or to find it on its volume.
   */
  default int level() {
    return Levels.FIRST;
  }
}
