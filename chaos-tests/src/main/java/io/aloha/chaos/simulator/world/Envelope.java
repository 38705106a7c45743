package io.aloha.chaos.simulator.world;

import io.aloha.engine.host.Frame;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Messages;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A frame on its way, for those who watch the network or hold frames back. */
public final class Envelope {
  /** A message's first byte tells its kind, which spares decoding every frame. */
  private static final Map<Byte, Class<? extends Message>> KINDS = new ConcurrentHashMap<>();

  private final Machine from;
  private final Machine to;
  private final Frame frame;
  private @Nullable Message message;

  Envelope(Machine from, Machine to, Frame frame) {
    this.from = from;
    this.to = to;
    this.frame = frame;
  }

  public Machine from() {
    return from;
  }

  public Machine to() {
    return to;
  }

  public Frame frame() {
    return frame;
  }

  /** What the frame says, or null for a bare acknowledgement. */
  public @Nullable Message message() {
    if (message == null && frame.message().length > 0) {
      message = Messages.decode(frame.message());
    }
    return message;
  }

  public boolean carries(Class<? extends Message> type) {
    if (frame.message().length == 0) {
      return false;
    }
    Class<? extends Message> kind =
        KINDS.computeIfAbsent(
            frame.message()[0], tag -> Messages.decode(frame.message()).getClass());
    return type.isAssignableFrom(kind);
  }
}
