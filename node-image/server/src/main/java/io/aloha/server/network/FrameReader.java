package io.aloha.server.network;

import io.aloha.engine.host.Frame;
import io.vertx.core.buffer.Buffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers frames from a connection's bytes, however they are split. */
final class FrameReader {
  private final FrameHeader header = new FrameHeader();
  private final Consumer<Frame> frames;
  private byte @Nullable [] message;
  private int filled;

  FrameReader(Consumer<Frame> frames) {
    this.frames = frames;
  }

  /** Passes on each frame that these bytes complete, or throws {@code MalformedException}. */
  void read(Buffer bytes) {
    int position = 0;
    while (true) {
      byte[] target = message == null ? header.bytes() : message;
      int count = Math.min(target.length - filled, bytes.length() - position);
      bytes.getBytes(position, position + count, target, filled);
      position += count;
      filled += count;
      if (filled < target.length) {
        return;
      }
      filled = 0;
      if (message == null) {
        message = new byte[header.messageLength()];
      } else {
        message = null;
        frames.accept(header.frame(target));
      }
    }
  }
}
