package io.aloha.bench.report;

import java.util.List;
import java.util.Locale;

/**
 * Two panels side by side, over the same steps.
 *
 * @param name of its file, without {@code .svg}
 */
public record SvgChart(
    String name, String title, String axis, List<String> steps, ChartPanel left, ChartPanel right) {
  private static final int HEIGHT = 370;

  /** Whether it has a line to show, and not only points that other experiments share with it. */
  boolean hasData(BenchResults results) {
    return left.hasLine(results);
  }

  String svg(BenchResults results) {
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" \
        font-family="sans-serif" font-size="12" fill="#222" role="img">
        <title>%3$s</title>
        <rect width="100%%" height="100%%" fill="#fff"/>
        <text x="16" y="26" font-size="16" font-weight="bold">%3$s</text>
        <g transform="translate(0 40)">
        %4$s</g>
        <g transform="translate(%5$d 40)">
        %6$s</g>
        </svg>
        """,
        2 * ChartPanel.WIDTH,
        HEIGHT,
        ChartPanel.escape(title),
        left.svg(axis, steps, results),
        ChartPanel.WIDTH,
        right.svg(axis, steps, results));
  }
}
