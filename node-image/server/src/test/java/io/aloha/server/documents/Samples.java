package io.aloha.server.documents;

import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Settings;
import io.aloha.engine.membership.SlotMap;
import io.aloha.engine.membership.Topology;
import java.util.List;

/** Documents whose content does not matter. */
final class Samples {
  static final Topology TOPOLOGY = new Topology(2, Settings.DEFAULTS, List.of());

  private Samples() {}

  static Membership version(long version, String cause) {
    return new Membership(version, 42, 1, cause, Settings.DEFAULTS, SlotMap.even(2), List.of());
  }
}
