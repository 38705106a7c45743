package io.aloha.bench.report;

import io.aloha.bench.process.BenchException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Presents whatever has been measured so far. */
public record BenchReport(
    List<PerformanceTarget> targets,
    List<SvgChart> charts,
    List<ComparisonTable> comparisons,
    @Nullable CommitComparison peer) {
  public static final String FILE = "results.md";

  /** Writes the JSON, the Markdown and the charts. */
  public void write(BenchResults results, Path folder) {
    try {
      Files.createDirectories(folder);
      replace(folder.resolve(BenchResults.FILE), results.json());
      replace(folder.resolve(FILE), markdown(results));
      for (SvgChart chart : charts) {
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

  /** The comparison with a past commit, or nothing if none was asked for. */
  public String peerTable(BenchResults results) {
    return peer == null ? "" : peer.markdown(results);
  }

  public String targetTable(BenchResults results) {
    MarkdownTable table =
        new MarkdownTable("Targets", "Work", "ALOHA", "Beside", "Ratio", "Target", "Verdict");
    targets.forEach(target -> target.row(results).ifPresent(table::add));
    return table.toString();
  }

  String markdown(BenchResults results) {
    StringBuilder text = new StringBuilder("Measured on " + results.machine().describe());
    results.versions().values().forEach(version -> text.append(", ").append(version));
    text.append(", by:\n\n```sh\n").append(String.join("\n", results.commands())).append("\n```\n");
    text.append(peerTable(results)).append(targetTable(results));
    List<SvgChart> drawn = charts.stream().filter(chart -> chart.hasData(results)).toList();
    text.append(drawn.isEmpty() ? "" : "\n### Charts\n");
    drawn.forEach(chart -> text.append("\n![%s](%s.svg)\n".formatted(chart.title(), chart.name())));
    comparisons.forEach(comparison -> text.append(comparison.markdown(results)));
    MarkdownTable failures = new MarkdownTable("Failures", "Point", "Why");
    results.failures().forEach((id, why) -> failures.add(List.of("`" + id + "`", why)));
    return text.append(points(results)).append(failures).toString();
  }

  private static MarkdownTable points(BenchResults results) {
    MarkdownTable table =
        new MarkdownTable(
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
              if (result.median(PointResult.SERVERS_CPU).isPresent()) {
                table.add(
                    List.of(
                        "`" + id + "`",
                        result.load(),
                        throughput(result),
                        show(result, "p50"),
                        show(result, "p99"),
                        show(result, "retries"),
                        show(result, PointResult.SERVERS_CPU),
                        show(result, PointResult.GENERATOR_CPU)));
              }
            });
    return table;
  }

  /** A point's medians, for the terminal. */
  public static String summary(PointResult result) {
    if (result.median(PointResult.SERVERS_CPU).isEmpty()) {
      return list(result, "");
    }
    return "%s a second; p50 %s ms, p99 %s ms\n    CPU µs each: generator %s, servers %s (%s)"
        .formatted(
            throughput(result),
            show(result, "p50"),
            show(result, "p99"),
            show(result, PointResult.GENERATOR_CPU),
            show(result, PointResult.SERVERS_CPU),
            list(result, PointResult.CPU));
  }

  private static String list(PointResult result, String prefix) {
    return result.figures().stream()
        .filter(name -> name.startsWith(prefix))
        .map(name -> name.substring(prefix.length()) + " " + show(result, name))
        .collect(Collectors.joining(", "));
  }

  private static String throughput(PointResult result) {
    PointResult.Spread rate = result.spread(PointResult.THROUGHPUT).orElseThrow();
    return "%s %s (%s to %s)"
        .formatted(
            NumberFormatting.of(rate.median()),
            result.unit(),
            NumberFormatting.brief(rate.least()),
            NumberFormatting.brief(rate.most()));
  }

  private static String show(PointResult result, String figure) {
    return result.median(figure).map(NumberFormatting::of).orElse("");
  }
}
