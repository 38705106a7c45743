package io.aloha.chaos.simulator.fault;

/** The things that can go wrong. */
public enum FaultKind {
  /** Frames from or to a node are held up for less than a failure timeout. */
  DELAY(3, true),
  BROKEN_CONNECTIONS(2, true),
  PARTITION(4, true),
  ONE_WAY_PARTITION(2, true),
  /**
   * The nodes with one number are cut off together: a front end, a replica of each partition,
   * perhaps a manager.
   */
  SPLIT_BRAIN(2, true),
  PAUSE(2, true),
  CRASH(5, true),
  /** The primary manager's caps stop reaching one partition, and soon after it dies. */
  CAP_HALF_SENT(1, true),
  /** One machine loses power, and with it some of what it had not synced. */
  POWER_CUT(3, true),
  /** Every replica of one partition loses power. */
  PARTITION_BLACKOUT(2, true),
  /** All back ends lose power, or the whole cluster does. */
  BLACKOUT(2, true),
  SLOW_DISK(2, true),
  WIPED_DISK(2, true),
  STORE_OUTAGE(1, true),
  LOST_MEMBERSHIP(1, true),
  DAMAGED_RECORD(2, false),
  FULL_DISK(1, false),
  CLOCK_JUMP(1, false),
  TOPOLOGY_EDIT(2, false),
  /** The topology asks for another number of partitions. */
  RESHARD(3, true),
  /** A node gets SIGTERM. */
  SHUTDOWN(3, true),
  /** For a while a node is to be no primary. */
  SWITCHOVER(1, true);

  final int weight;

  /** Whether it is worth aiming at a step of the protocol. */
  final boolean sudden;

  FaultKind(int weight, boolean sudden) {
    this.weight = weight;
    this.sudden = sudden;
  }
}
