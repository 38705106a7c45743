package io.aloha.server.network;

import io.aloha.engine.host.Frame;
import io.vertx.core.buffer.Buffer;
import java.util.ArrayDeque;

/**
 * Frames that wait for a socket. They become bytes only as it takes them, so many small ones share
 * a write, and a large message is held once however many replicas it goes to.
 */
final class FrameQueue {
  private static final int WRITE_BYTES = 256 << 10;

  private final ArrayDeque<Frame> frames = new ArrayDeque<>();
  private final FrameHeader header = new FrameHeader();
  private long weight;
  private long unwrittenBytes;

  /** How much of the first frame's message has been taken, or -1 before its header. */
  private int taken = -1;

  void add(Frame frame) {
    frames.add(frame);
    weight += PeerConnection.weight(frame);
    unwrittenBytes += FrameHeader.BYTES + frame.message().length;
  }

  boolean isEmpty() {
    return frames.isEmpty();
  }

  long weight() {
    return weight;
  }

  /** Removes the bytes of one write. */
  Buffer take() {
    int size = (int) Math.min(unwrittenBytes, WRITE_BYTES);
    Buffer out = Buffer.buffer(size + FrameHeader.BYTES);
    while (out.length() < size) {
      Frame frame = frames.element();
      if (taken < 0) {
        out.appendBytes(header.describe(frame).bytes());
        taken = 0;
      }
      int count = Math.min(frame.message().length - taken, Math.max(size - out.length(), 0));
      out.appendBytes(frame.message(), taken, count);
      taken += count;
      if (taken == frame.message().length) {
        weight -= PeerConnection.weight(frames.remove());
        taken = -1;
      }
    }
    unwrittenBytes -= out.length();
    return out;
  }

  void clear() {
    frames.clear();
    weight = 0;
    unwrittenBytes = 0;
    taken = -1;
  }
}
