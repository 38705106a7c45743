package io.aloha.tools.local;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Levels;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterSpec;
import io.aloha.crds.NodeSet;
import java.util.List;
import java.util.Set;

/**
 * A valid resource, with its defaults filled in.
 *
 * @param limited the components for which the file itself states a memory limit
 */
public record LocalResource(AlohaCluster cluster, Set<Component> limited) {
  public LocalResource {
    limited = Set.copyOf(limited);
  }

  /** The resource with every default. */
  public static LocalResource named(String name) {
    return new LocalResource(AlohaCluster.named(name), Set.of());
  }

  public String name() {
    return cluster.getMetadata().getName();
  }

  public AlohaClusterSpec spec() {
    return cluster.getSpec();
  }

  /**
   * The level to ask for: that of a flag, unless it is {@link Levels#UNSET}, or else the spec's.
   */
  public int wantedLevel(int flag) {
    return flag != Levels.UNSET ? flag : spec().wantedLevel();
  }

  /** Those of its spec, and of any further partition that is still held. */
  List<NodeSet> sets(int heldPartitions) {
    return NodeSet.all(name(), spec(), heldPartitions);
  }

  /** Its size, for people. */
  public String shape() {
    return "%s of %s, %s, %s"
        .formatted(
            count(spec().backends.partitions, "partition"),
            count(spec().backends.replicas, "replica"),
            count(spec().frontends.replicas, "front end"),
            count(spec().epochManagers.replicas, "epoch manager"));
  }

  private static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
