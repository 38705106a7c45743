package io.aloha.bench.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.bench.process.BenchException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * All that has been measured into one folder: the content of {@code results.json}.
 *
 * @param versions by product
 * @param points by id
 * @param failures why a point has no result, by its id
 */
public record BenchResults(
    MachineDescription machine,
    List<String> commands,
    Map<String, String> versions,
    Map<String, PointResult> points,
    Map<String, String> failures) {
  public static final String FILE = "results.json";

  private static final ObjectMapper JSON = new ObjectMapper();

  public static BenchResults none(MachineDescription machine) {
    return new BenchResults(
        machine, new ArrayList<>(), new TreeMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
  }

  /** What the folder has, which must come from a machine like this one. */
  public static BenchResults read(Path folder, MachineDescription machine) {
    Path file = folder.resolve(FILE);
    if (!Files.exists(file)) {
      return none(machine);
    }
    try {
      BenchResults results = JSON.readValue(file.toFile(), BenchResults.class);
      if (!machine.equals(results.machine())) {
        throw new BenchException(file + " is from another machine; choose another --out");
      }
      return results;
    } catch (IOException e) {
      throw new BenchException(file + " is not a file of results; delete it, or leave out --keep");
    }
  }

  public void succeeded(String id, PointResult result) {
    failures.remove(id);
    points.put(id, result);
  }

  public void failed(String id, String why) {
    points.remove(id);
    failures.put(id, why);
  }

  public Optional<PointResult.Spread> spread(String id, String figure) {
    return Optional.ofNullable(points.get(id)).flatMap(result -> result.spread(figure));
  }

  public Optional<Double> median(String id, String figure) {
    return spread(id, figure).map(PointResult.Spread::median);
  }

  String json() throws IOException {
    return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n";
  }
}
