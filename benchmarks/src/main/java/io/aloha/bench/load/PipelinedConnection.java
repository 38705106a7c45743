package io.aloha.bench.load;

import io.aloha.bench.process.BenchException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import org.HdrHistogram.Histogram;

/** One connection and its unanswered transactions, in a ring. */
final class PipelinedConnection {
  private final SelectionKey key;
  private final SocketChannel channel;
  private final RespLoadClient client;
  private final RequestBuffer out = new RequestBuffer();
  private final ByteBuffer in = RequestBuffer.allocate(128 << 10);
  private final ReplySummary answer = new ReplySummary();
  private final long[] dueAt;
  private final int[] replies;
  private int oldest;
  private int open;
  private long retries;

  PipelinedConnection(SelectionKey key, RespLoadClient client, int depth) {
    this.key = key;
    this.client = client;
    channel = (SocketChannel) key.channel();
    dueAt = new long[depth];
    replies = new int[depth];
  }

  boolean hasRoom() {
    return open < dueAt.length;
  }

  void begin(long due) {
    int slot = (oldest + open) % dueAt.length;
    dueAt[slot] = due;
    replies[slot] = client.begin(slot, out);
    if (open++ == 0) {
      answer.expect(replies[slot]);
    }
  }

  void send() throws IOException {
    key.interestOps(SelectionKey.OP_READ | (out.sendTo(channel) ? 0 : SelectionKey.OP_WRITE));
  }

  /** Reads what has come, and gives the number of transactions that it ended. */
  int receive(Histogram latencies) throws IOException {
    if (channel.read(in) < 0) {
      throw new BenchException("the server closed a connection");
    }
    long now = System.nanoTime();
    int before = open;
    in.flip();
    while (open > 0 && answer.read(in)) {
      retries += answer.isVoided() ? 1 : 0;
      int more = client.answered(oldest, answer, out);
      if (more == 0) {
        latencies.recordValue(now - dueAt[oldest]);
        oldest = (oldest + 1) % dueAt.length;
        open--;
      }
      answer.expect(more == 0 ? replies[oldest] : more);
    }
    if (open == 0 && in.hasRemaining()) {
      throw new BenchException("the server sent a reply that nothing asked for");
    }
    in.compact();
    return before - open;
  }

  /** The retries since the last call. */
  long takeRetries() {
    long taken = retries;
    retries = 0;
    return taken;
  }
}
