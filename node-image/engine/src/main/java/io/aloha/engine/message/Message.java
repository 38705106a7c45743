package io.aloha.engine.message;

import io.aloha.cluster.wire.Encoder;

/** One thing said or stored. {@link MessageCodec} adds the tag that tells the kinds apart. */
public sealed interface Message
    permits Notice, EpochMessage, RecoveryMessage, DataMessage, StoredRecord {
  void write(Encoder out);
}
