package io.aloha.bench.experiment;

import java.util.Map;

/** One work on one server, whose resource has these edits meanwhile. */
record MeasurementPoint(String id, ServerSetup setup, Map<String, String> edits, Measurement work) {
  /** Points of one heat take turns. A cluster cannot be edited that often. */
  String heat() {
    return edits.isEmpty() ? work.heat() : id;
  }
}
