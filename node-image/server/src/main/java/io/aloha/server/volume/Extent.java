package io.aloha.server.volume;

import java.util.concurrent.ThreadLocalRandom;

/**
 * The records that count in one queue, be it a log segment or a checkpoint.
 *
 * @param salt random, and part of every record's checksum, so that no other queue can pass for it
 */
record Extent(long number, long salt, long records) {
  static Extent fresh(long number) {
    return new Extent(number, ThreadLocalRandom.current().nextLong(), 0);
  }

  Extent withRecords(long count) {
    return new Extent(number, salt, count);
  }
}
