package io.aloha.server.volume;

import java.util.concurrent.ThreadLocalRandom;

/**
 * The records that count in one queue, be it a log segment or a checkpoint.
 *
 * @param salt random, and part of every record's checksum, so that no other queue can pass for it
 */
record QueueExtent(long number, long salt, long records) {
  static QueueExtent fresh(long number) {
    return new QueueExtent(number, ThreadLocalRandom.current().nextLong(), 0);
  }

  QueueExtent withRecords(long count) {
    return new QueueExtent(number, salt, count);
  }
}
