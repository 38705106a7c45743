package io.aloha.server.metrics;

import io.aloha.engine.host.Meters.Level;

/**
 * How a level is published.
 *
 * @param divisor turns the level's unit into the metric's
 */
record LevelMetric(String name, String help, double divisor) {
  private static final double MILLIS = 1_000;

  private LevelMetric(String name, String help) {
    this(name, help, 1);
  }

  static LevelMetric of(Level level) {
    return switch (level) {
      case SERVING -> new LevelMetric("aloha.serving", "1 while the front end starts transactions");
      case UNANSWERED_BYTES ->
          new LevelMetric("aloha.unanswered.bytes", "The size of the transactions in progress");
      case COMMITTED_EPOCH ->
          new LevelMetric("aloha.committed.epoch", "The newest committed epoch that it has");
      case DATA_BYTES ->
          new LevelMetric("aloha.data.bytes", "The memory that keys and their history take");
      case DATA_LIMIT_BYTES ->
          new LevelMetric("aloha.data.limit.bytes", "The memory at which writes are refused");
      case DISK_FREE_BYTES -> new LevelMetric("aloha.disk.free.bytes", "The disk's free space");
      case DISK_TOTAL_BYTES -> new LevelMetric("aloha.disk.size.bytes", "The disk's size");
      case FULL -> new LevelMetric("aloha.full", "1 while writes that grow the data are refused");
      case DAMAGED -> new LevelMetric("aloha.volume.damaged", "1 while its volume is damaged");
      case LOG_BYTES -> new LevelMetric("aloha.log.bytes", "The log that a restart would replay");
      case CHECKPOINT_BYTES -> new LevelMetric("aloha.checkpoint.bytes", "The checkpoint's size");
      case CHECKPOINT_AGE_MILLIS ->
          new LevelMetric(
              "aloha.checkpoint.age.seconds",
              "The time since it last wrote a checkpoint, or started",
              MILLIS);
      case CHECKPOINT_OVERDUE_MILLIS ->
          new LevelMetric(
              "aloha.checkpoint.overdue.seconds",
              "How long a checkpoint has been due, less its wait for the history",
              MILLIS);
      case STORE_REACHABLE ->
          new LevelMetric(
              "aloha.membership.store.reachable", "1 if the last call to the store worked");
      case SLOTS_TO_MOVE ->
          new LevelMetric("aloha.slots.to.move", "The slots that a reshard has yet to move");
    };
  }
}
