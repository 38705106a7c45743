package io.aloha.chaos.simulator.world;

import io.aloha.engine.host.Frame;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.MessageCodec;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A frame on its way, for those who watch the network or hold frames back. */
public final class FrameInFlight {
  /** A message's first byte tells its kind, which spares decoding every frame. */
  private static final Map<Byte, Class<? extends Message>> KINDS = new ConcurrentHashMap<>();

  private final SimulatedMachine from;
  private final SimulatedMachine to;
  private final Frame frame;
  private @Nullable Message message;

  FrameInFlight(SimulatedMachine from, SimulatedMachine to, Frame frame) {
    this.from = from;
    this.to = to;
    this.frame = frame;
  }

  public SimulatedMachine from() {
    return from;
  }

  public SimulatedMachine to() {
    return to;
  }

  public Frame frame() {
    return frame;
  }

  /** What the frame says, or null for a bare acknowledgement. */
  public @Nullable Message message() {
    if (message == null && frame.message().length > 0) {
      message = MessageCodec.decode(frame.message());
    }
    return message;
  }

  public boolean carries(Class<? extends Message> type) {
    if (frame.message().length == 0) {
      return false;
    }
    Class<? extends Message> kind =
        KINDS.computeIfAbsent(
            frame.message()[0], tag -> MessageCodec.decode(frame.message()).getClass());
    return type.isAssignableFrom(kind);
  }
}
