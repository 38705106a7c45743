package io.aloha.bench.report;

import io.aloha.bench.process.BenchException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Collectors;

/** Presents whatever has been measured so far. */
public record Report(List<Target> targets, List<Chart> charts, List<Comparison> comparisons) {
  public static final String FILE = "results.md";

  /** Writes the JSON, the Markdown and the charts. */
  public void write(Results results, Path folder) {
    try {
      Files.createDirectories(folder);
      replace(folder.resolve(Results.FILE), results.json());
      replace(folder.resolve(FILE), markdown(results));
      for (Chart chart : charts) {
        Path file = folder.resolve(chart.name() + ".svg");
        if (chart.hasData(results)) {
          replace(file, chart.svg(results));
        } else {
          Files.deleteIfExists(file);
        }
      }
    } catch (IOException e) {
      throw new BenchException("cannot write the results to " + folder, e);
    }
  }

  private static void replace(Path file, String content) throws IOException {
    Path draft = Files.writeString(file.resolveSibling(file.getFileName() + ".new"), content);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  public String targetTable(Results results) {
    Table table = new Table("Targets", "Work", "ALOHA", "Beside", "Ratio", "Target", "Verdict");
    targets.forEach(target -> target.row(results).ifPresent(table::add));
    return table.toString();
  }

  String markdown(Results results) {
    StringBuilder text = new StringBuilder("Measured on " + results.machine().describe());
    results.versions().values().forEach(version -> text.append(", ").append(version));
    text.append(", by:\n\n```sh\n").append(String.join("\n", results.commands())).append("\n```\n");
    text.append(targetTable(results));
    List<Chart> drawn = charts.stream().filter(chart -> chart.hasData(results)).toList();
    text.append(drawn.isEmpty() ? "" : "\n### Charts\n");
    drawn.forEach(chart -> text.append("\n![%s](%s.svg)\n".formatted(chart.title(), chart.name())));
    comparisons.forEach(comparison -> text.append(comparison.markdown(results)));
    Table failures = new Table("Failures", "Point", "Why");
    results.failures().forEach((id, why) -> failures.add(List.of("`" + id + "`", why)));
    return text.append(points(results)).append(failures).toString();
  }

  private static Table points(Results results) {
    Table table =
        new Table(
            "Every point",
            "Point",
            "Connections × depth",
            "Per second (least to most)",
            "p50 ms",
            "p99 ms",
            "Retries",
            "Servers' CPU µs",
            "Generator's CPU µs");
    results
        .points()
        .forEach(
            (id, result) -> {
              if (result.median(Result.SERVERS_CPU).isPresent()) {
                table.add(
                    List.of(
                        "`" + id + "`",
                        result.load(),
                        throughput(result),
                        show(result, "p50"),
                        show(result, "p99"),
                        show(result, "retries"),
                        show(result, Result.SERVERS_CPU),
                        show(result, Result.GENERATOR_CPU)));
              }
            });
    return table;
  }

  /** A point's medians, for the terminal. */
  public static String summary(Result result) {
    if (result.median(Result.SERVERS_CPU).isEmpty()) {
      return list(result, "");
    }
    return "%s a second; p50 %s ms, p99 %s ms\n    CPU µs each: generator %s, servers %s (%s)"
        .formatted(
            throughput(result),
            show(result, "p50"),
            show(result, "p99"),
            show(result, Result.GENERATOR_CPU),
            show(result, Result.SERVERS_CPU),
            list(result, Result.CPU));
  }

  private static String list(Result result, String prefix) {
    return result.figures().stream()
        .filter(name -> name.startsWith(prefix))
        .map(name -> name.substring(prefix.length()) + " " + show(result, name))
        .collect(Collectors.joining(", "));
  }

  private static String throughput(Result result) {
    Result.Spread rate = result.spread(Result.THROUGHPUT).orElseThrow();
    return "%s %s (%s to %s)"
        .formatted(
            Figures.of(rate.median()),
            result.unit(),
            Figures.brief(rate.least()),
            Figures.brief(rate.most()));
  }

  private static String show(Result result, String figure) {
    return result.median(figure).map(Figures::of).orElse("");
  }
}
