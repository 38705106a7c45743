package io.aloha.bench.experiment;

import io.aloha.bench.report.PointResult;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A measurement whose data has been loaded. Other trials may have their turn between any two steps.
 */
interface Trial extends AutoCloseable {
  default void warmUp() {}

  /** Measures once, and gives the figures by name. */
  Map<String, Double> run();

  /** Checks the data. */
  PointResult finish(List<Map<String, Double>> runs);

  @Override
  default void close() {}

  /** This trial, with another way to measure. */
  default Trial withRun(Supplier<Map<String, Double>> run) {
    Trial inner = this;
    return new Trial() {
      @Override
      public void warmUp() {
        inner.warmUp();
      }

      @Override
      public Map<String, Double> run() {
        return run.get();
      }

      @Override
      public PointResult finish(List<Map<String, Double>> runs) {
        return inner.finish(runs);
      }

      @Override
      public void close() {
        inner.close();
      }
    };
  }
}
