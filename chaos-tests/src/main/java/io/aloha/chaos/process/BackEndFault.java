package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.FaultContext;
import java.io.IOException;

/**
 * What can be done to a back end or its whole cluster, at rest or during a catch-up, a checkpoint
 * or a reshard.
 */
enum BackEndFault {
  KILL("kill", "kill -9 of a back end"),
  KILL_SEVERAL("kill-several", "kill -9 of two to four nodes at once"),
  KILL_ALL("kill-all", "kill -9 of every node at once"),
  FREEZE("freeze", "SIGSTOP of a back end"),
  CUT("cut", "All links of a back end cut"),
  ONE_WAY("one-way", "All links of a back end cut in one direction"),
  WIPE("wipe", "A back end killed, and its folder emptied"),
  FLIP_LOG("flip-log", "A back end killed, and a bit flipped in its log"),
  FLIP_CHECKPOINT("flip-checkpoint", "A back end killed, and a bit flipped in its checkpoint"),
  FULL_DISK("full-disk", "A back end's disk filled to the last block"),
  POWER_CUT(
      "power-cut", "Every node killed, and every write lost that has not reached its block device");

  final String label;
  final String description;

  BackEndFault(String label, String description) {
    this.label = label;
    this.description = description;
  }

  /** Whether the victim loses its data, so that it must not be the only copy. */
  boolean destroys() {
    return this == WIPE || this == FLIP_LOG || this == FLIP_CHECKPOINT;
  }

  boolean needsLoopDevices() {
    return this == FULL_DISK || this == POWER_CUT;
  }

  /** Whether clients may get errors even though a replica of each partition is to spare. */
  boolean stopsService() {
    return this == KILL_SEVERAL || this == KILL_ALL || needsLoopDevices();
  }

  void inflict(ProcessCluster cluster, FaultContext context, FaultVictim chosen)
      throws IOException {
    switch (this) {
      case KILL -> new KillFaults(cluster, context).kill(chosen);
      case KILL_SEVERAL -> new KillFaults(cluster, context).killSeveral(chosen);
      case KILL_ALL -> new KillFaults(cluster, context).killAll(chosen);
      case POWER_CUT -> new KillFaults(cluster, context).cutPower();
      case FREEZE -> new IsolationFaults(cluster, context).freeze(chosen);
      case CUT -> new IsolationFaults(cluster, context).cut(chosen, true, true);
      case ONE_WAY -> {
        boolean sending = context.random().nextBoolean();
        new IsolationFaults(cluster, context).cut(chosen, sending, !sending);
      }
      case WIPE -> new VolumeDamageFaults(cluster, context).wipe(chosen);
      case FLIP_LOG ->
          new VolumeDamageFaults(cluster, context).flip(chosen, DamageableVolume::segments);
      case FLIP_CHECKPOINT ->
          new VolumeDamageFaults(cluster, context).flip(chosen, DamageableVolume::checkpoints);
      case FULL_DISK -> new VolumeDamageFaults(cluster, context).fill(chosen);
    }
  }
}
