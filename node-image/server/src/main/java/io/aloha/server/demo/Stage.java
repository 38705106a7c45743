package io.aloha.server.demo;

import io.aloha.server.client.ClusterStatus;
import io.aloha.server.client.Endpoint;
import java.util.List;

/** Where the demo's cluster runs. Each method says what it does as it goes. */
interface Stage {
  /** The resource's name. Everything else about it is the default. */
  String CLUSTER = "bank";

  int RESTORED_PARTITIONS = 3;

  /** Makes the cluster, and gives its front ends. */
  List<Endpoint> start();

  /** Kills one node, which then comes back by itself. */
  void kill(ClusterStatus.Node node);

  void killAll(List<ClusterStatus.Node> nodes);

  /** Brings the cluster back after {@link #killAll}, and gives its front ends. */
  List<Endpoint> restart();

  /** Takes a backup, and returns once it is complete. */
  void backUp();

  /**
   * Deletes the cluster with its data, makes one of {@link #RESTORED_PARTITIONS} from the backup,
   * and gives its front ends.
   */
  List<Endpoint> restore();

  /**
   * Removes what {@link #start} made, however far that got. Another thread may call this, once.
   *
   * @param failed whether logs are worth keeping
   */
  void remove(boolean failed);
}
