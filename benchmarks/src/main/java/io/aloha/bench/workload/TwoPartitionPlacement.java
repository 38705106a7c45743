package io.aloha.bench.workload;

import io.aloha.cluster.membership.SlotMap;
import redis.clients.jedis.util.JedisClusterCRC16;

/** Where a new cluster of two partitions keeps a key. */
public final class TwoPartitionPlacement {
  private static final SlotMap SLOTS = SlotMap.even(2);

  private TwoPartitionPlacement() {}

  public static int of(byte[] key) {
    return SLOTS.partitionOf(JedisClusterCRC16.getSlot(key));
  }
}
