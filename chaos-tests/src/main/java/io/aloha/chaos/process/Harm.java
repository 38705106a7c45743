package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.Scene;
import java.io.IOException;

/** What can be done to a back end or its whole cluster, at rest and at each of the moments. */
enum Harm {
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

  Harm(String label, String description) {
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

  void inflict(Cluster cluster, Scene scene, Opening opening) throws IOException {
    switch (this) {
      case KILL -> new Deaths(cluster, scene).kill(opening);
      case KILL_SEVERAL -> new Deaths(cluster, scene).killSeveral(opening);
      case KILL_ALL -> new Deaths(cluster, scene).killAll(opening);
      case POWER_CUT -> new Deaths(cluster, scene).cutPower();
      case FREEZE -> new Isolations(cluster, scene).freeze(opening);
      case CUT -> new Isolations(cluster, scene).cut(opening, true, true);
      case ONE_WAY -> {
        boolean sending = scene.random().nextBoolean();
        new Isolations(cluster, scene).cut(opening, sending, !sending);
      }
      case WIPE -> new Damages(cluster, scene).wipe(opening);
      case FLIP_LOG -> new Damages(cluster, scene).flip(opening, Volume::segments);
      case FLIP_CHECKPOINT -> new Damages(cluster, scene).flip(opening, Volume::checkpoints);
      case FULL_DISK -> new Damages(cluster, scene).fill(opening);
    }
  }
}
