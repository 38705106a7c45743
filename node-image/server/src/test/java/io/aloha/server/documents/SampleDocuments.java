package io.aloha.server.documents;

import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.membership.Topology;
import java.util.List;

/** Documents whose content does not matter. */
final class SampleDocuments {
  static final Topology TOPOLOGY = new Topology(2, ClusterSettings.DEFAULTS, List.of());

  private SampleDocuments() {}

  static Membership version(long version, String cause) {
    return new Membership(
        version, 42, 1, cause, ClusterSettings.DEFAULTS, SlotMap.even(2), List.of());
  }
}
