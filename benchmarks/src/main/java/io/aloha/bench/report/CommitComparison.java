package io.aloha.bench.report;

import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * A table that sets each point of the working tree beside the same point on a past commit.
 *
 * @param commit the short hash
 */
public record CommitComparison(String commit) {
  private static final List<String> LOAD_FIGURES =
      List.of(PointResult.THROUGHPUT, "p50", "p99", PointResult.SERVERS_CPU);

  /** The id of a point when the commit runs it, such as {@code aloha@e34bb49/put-1000}. */
  public String peerId(String id) {
    return id.replaceFirst("/", "@" + commit + "/");
  }

  /** Empty unless some point has been measured on both. */
  String markdown(BenchResults results) {
    MarkdownTable table =
        new MarkdownTable(
            "The working tree against " + commit,
            "Point",
            "Figure",
            "Working tree (least to most)",
            commit + " (least to most)",
            "Ratio");
    results
        .points()
        .forEach(
            (id, result) -> {
              for (String figure : figuresToCompare(result)) {
                Optional<PointResult.Spread> peer = results.spread(peerId(id), figure);
                if (peer.isPresent()) {
                  table.add(row(id, figure, result.spread(figure).orElseThrow(), peer.get()));
                }
              }
            });
    return table.toString();
  }

  /** A point under load has dozens of figures. The others, such as memory, have only their own. */
  private static Collection<String> figuresToCompare(PointResult result) {
    return result.figures().contains(PointResult.SERVERS_CPU)
        ? LOAD_FIGURES.stream().filter(result.figures()::contains).toList()
        : result.figures();
  }

  private static List<String> row(
      String id, String figure, PointResult.Spread own, PointResult.Spread peer) {
    String ratio =
        peer.median() == 0 ? "" : NumberFormatting.of(own.median() / peer.median()) + "×";
    return List.of("`" + id + "`", figure, show(own), show(peer), ratio);
  }

  private static String show(PointResult.Spread spread) {
    return "%s (%s to %s)"
        .formatted(
            NumberFormatting.of(spread.median()),
            NumberFormatting.brief(spread.least()),
            NumberFormatting.brief(spread.most()));
  }
}
