package io.aloha.engine.message;

import io.aloha.engine.wire.Encoder;

/** One thing said or stored. {@link Messages} adds the tag that tells the kinds apart. */
public sealed interface Message permits Notice, EpochMessage, RecoveryMessage, DataMessage, Stored {
  void write(Encoder out);
}
