package io.aloha.bench.experiment;

import java.util.Map;

/**
 * One measurement on one server.
 *
 * @param group points of the same group are measured in alternating runs
 * @param edits changes to ALOHA's resource that hold while this point is measured
 */
record MeasurementPoint(
    String id,
    String group,
    ServerSetup setup,
    Map<String, String> edits,
    Measurement measurement) {
  /** The same point on a past commit's build. It stays in the group, so that the two alternate. */
  MeasurementPoint onCommit(PeerCommit peer) {
    return new MeasurementPoint(
        peer.comparison().peerId(id), group, setup.onCommit(peer), edits, measurement);
  }
}
