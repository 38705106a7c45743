package io.aloha.tools.demo;

import io.aloha.cluster.HaltException;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAccumulator;
import redis.clients.jedis.Connection;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Protocol.Command;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisException;

/** One client that makes transfers, each as one MULTI block, and waits for each answer. */
final class TransferClient {
  private static final int COMMANDS = 5;
  private static final int RESULTS = 3;

  private final DemoBank bank;
  private final LongAccumulator longestGapNanos;
  private final AtomicLong acknowledged = new AtomicLong();
  private TransferJournal journal;
  private long lastAnswerNanos = System.nanoTime();

  TransferClient(DemoBank bank, LongAccumulator longestGapNanos) {
    this.bank = bank;
    this.longestGapNanos = longestGapNanos;
    journal = bank.newJournal();
  }

  long acknowledged() {
    return acknowledged.get();
  }

  void transfer(Jedis jedis) {
    DemoTransfer transfer = bank.draw(ThreadLocalRandom.current());
    journal.sent(transfer);
    try {
      execute(jedis.getConnection(), transfer);
    } catch (JedisException failure) {
      if (ErrorReplies.didNotRun(failure)) {
        journal.refused();
      } else {
        journal = bank.newJournal();
      }
      throw failure;
    }
    journal.acknowledge();
    long now = System.nanoTime();
    longestGapNanos.accumulate(now - lastAnswerNanos);
    lastAnswerNanos = now;
    acknowledged.incrementAndGet();
  }

  /** Uses the bare connection, which sends the block in one round trip and keeps errors whole. */
  private void execute(Connection connection, DemoTransfer transfer) {
    String amount = Long.toString(transfer.amount());
    connection.sendCommand(Command.MULTI);
    connection.sendCommand(Command.DECRBY, DemoBank.key(transfer.from()), amount);
    connection.sendCommand(Command.INCRBY, DemoBank.key(transfer.to()), amount);
    connection.sendCommand(Command.INCR, journal.key());
    connection.sendCommand(Command.EXEC);
    List<Object> replies = connection.getMany(COMMANDS);
    for (Object reply : replies) {
      if (reply instanceof JedisDataException error) {
        throw error;
      }
    }
    Object outcome = replies.get(COMMANDS - 1);
    if (!(outcome instanceof List<?> results
        && results.size() == RESULTS
        && results.stream().allMatch(Long.class::isInstance))) {
      throw new HaltException("check failed: a transfer was answered with " + outcome);
    }
  }
}
