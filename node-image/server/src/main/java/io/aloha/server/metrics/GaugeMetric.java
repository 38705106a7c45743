package io.aloha.server.metrics;

import io.aloha.engine.host.Meters.Gauge;

/**
 * How a level is published.
 *
 * @param divisor turns the level's unit into the metric's
 */
record GaugeMetric(String name, String help, double divisor) {
  private static final double MILLIS = 1_000;

  private GaugeMetric(String name, String help) {
    this(name, help, 1);
  }

  static GaugeMetric of(Gauge gauge) {
    return switch (gauge) {
      case SERVING -> new GaugeMetric("aloha.serving", "1 while the front end starts transactions");
      case UNANSWERED_BYTES ->
          new GaugeMetric("aloha.unanswered.bytes", "The size of the transactions in progress");
      case COMMITTED_EPOCH ->
          new GaugeMetric("aloha.committed.epoch", "The newest committed epoch that it has");
      case DATA_BYTES ->
          new GaugeMetric("aloha.data.bytes", "The memory that keys and their history take");
      case DATA_LIMIT_BYTES ->
          new GaugeMetric("aloha.data.limit.bytes", "The memory at which writes are refused");
      case DISK_FREE_BYTES -> new GaugeMetric("aloha.disk.free.bytes", "The disk's free space");
      case DISK_TOTAL_BYTES -> new GaugeMetric("aloha.disk.size.bytes", "The disk's size");
      case FULL -> new GaugeMetric("aloha.full", "1 while writes that grow the data are refused");
      case DAMAGED -> new GaugeMetric("aloha.volume.damaged", "1 while its volume is damaged");
      case LOG_BYTES -> new GaugeMetric("aloha.log.bytes", "The log that a restart would replay");
      case CHECKPOINT_BYTES -> new GaugeMetric("aloha.checkpoint.bytes", "The checkpoint's size");
      case CHECKPOINT_AGE_MILLIS ->
          new GaugeMetric(
              "aloha.checkpoint.age.seconds",
              "The time since it last wrote a checkpoint, or started",
              MILLIS);
      case CHECKPOINT_OVERDUE_MILLIS ->
          new GaugeMetric(
              "aloha.checkpoint.overdue.seconds",
              "How long a checkpoint has been due, less its wait for the history",
              MILLIS);
      case STORE_REACHABLE ->
          new GaugeMetric(
              "aloha.membership.store.reachable", "1 if the last call to the store worked");
      case SLOTS_TO_MOVE ->
          new GaugeMetric("aloha.slots.to.move", "The slots that a reshard has yet to move");
      case LEVEL -> new GaugeMetric("aloha.level", "The level in force");
      case DIVERGED_REPLICAS ->
          new GaugeMetric(
              "aloha.diverged.replicas", "The replicas whose data differs from their partition's");
      case LAST_DIVERGENCE_MILLIS ->
          new GaugeMetric(
              "aloha.last.divergence.timestamp.seconds",
              "When a replica's data was last found to differ, or 0",
              MILLIS);
    };
  }
}
