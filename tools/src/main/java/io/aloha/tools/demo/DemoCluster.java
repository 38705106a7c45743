package io.aloha.tools.demo;

import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import java.util.List;

/** Where the demo's cluster runs. Each method says what it does as it goes. */
interface DemoCluster {
  /** The resource's name. Everything else about it is the default. */
  String CLUSTER = "bank";

  int RESTORED_PARTITIONS = 3;

  /** Makes the cluster, and gives its front ends. */
  List<FrontEndEndpoint> start();

  /** Kills one node, which then comes back by itself. */
  void kill(StatusReply.Node node);

  void killAll(List<StatusReply.Node> nodes);

  /** Brings the cluster back after {@link #killAll}, and gives its front ends. */
  List<FrontEndEndpoint> restart();

  /** Takes a backup, and returns once it is complete. */
  void backUp();

  /**
   * Deletes the cluster with its data, makes one of {@link #RESTORED_PARTITIONS} from the backup,
   * and gives its front ends.
   */
  List<FrontEndEndpoint> restore();

  /**
   * Removes what {@link #start} made, however far that got. Another thread may call this, once.
   *
   * @param failed whether logs are worth keeping
   */
  void remove(boolean failed);
}
