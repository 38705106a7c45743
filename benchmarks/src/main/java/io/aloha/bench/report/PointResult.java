package io.aloha.bench.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * The runs of one point, each as figures by name.
 *
 * @param unit what {@code throughput} counts, and what the {@code cpu} figures are for
 * @param load the connections, and the pipeline's depth
 */
public record PointResult(String unit, String load, List<Map<String, Double>> runs) {
  /** In units a second. */
  public static final String THROUGHPUT = "throughput";

  /** Before a process's name: its CPU time in microseconds for each unit. */
  public static final String CPU = "cpu.";

  public static final String SERVERS_CPU = "serversCpu";
  public static final String GENERATOR_CPU = "generatorCpu";

  /** One figure over the runs. */
  public record Spread(double least, double median, double most) {}

  public Optional<Spread> spread(String figure) {
    List<Double> values =
        runs.stream()
            .flatMap(run -> Optional.ofNullable(run.get(figure)).stream())
            .sorted()
            .toList();
    int count = values.size();
    if (count == 0) {
      return Optional.empty();
    }
    double median = (values.get((count - 1) / 2) + values.get(count / 2)) / 2;
    return Optional.of(new Spread(values.get(0), median, values.get(count - 1)));
  }

  public Optional<Double> median(String figure) {
    return spread(figure).map(Spread::median);
  }

  Set<String> figures() {
    Set<String> names = new TreeSet<>();
    runs.forEach(run -> names.addAll(run.keySet()));
    return names;
  }
}
