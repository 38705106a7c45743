package io.aloha.bench.experiment;

import io.aloha.bench.report.Result;
import java.util.List;
import java.util.Map;

/** A work whose data has been loaded. Other trials may have their turn between any two steps. */
interface Trial extends AutoCloseable {
  default void warmUp() {}

  /** Measures once, and gives the figures by name. */
  Map<String, Double> run();

  /** Checks the data. */
  Result finish(List<Map<String, Double>> runs);

  @Override
  default void close() {}
}
