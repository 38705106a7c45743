package io.aloha.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Lines through the medians of one figure, with a bar from the least run to the greatest. */
public record ChartPanel(String title, String figure, boolean logarithmic, List<Series> series) {
  static final int WIDTH = 440;

  private static final int LEFT = 60;
  private static final int RIGHT = WIDTH - 20;
  private static final int TOP = 32;
  private static final int BOTTOM = 250;

  /** They differ also for the colour-blind. */
  private static final List<String> COLOURS = List.of("#0072b2", "#d55e00", "#009e73");

  /** A line's name, and its point for each step. */
  public record Series(String name, List<String> ids) {}

  boolean hasLine(BenchResults results) {
    return series.stream()
        .anyMatch(line -> line.ids().stream().allMatch(results.points()::containsKey));
  }

  String svg(String axis, List<String> steps, BenchResults results) {
    StringBuilder svg = new StringBuilder();
    List<PointResult.Spread> all =
        series.stream()
            .flatMap(line -> line.ids().stream())
            .flatMap(id -> results.spread(id, figure).stream())
            .toList();
    ChartAxis scale =
        ChartAxis.covering(
            all.stream().mapToDouble(PointResult.Spread::least).min().orElse(1),
            all.stream().mapToDouble(PointResult.Spread::most).max().orElse(1),
            logarithmic);
    draw(svg, "<text x='16' y='16' font-weight='bold'>%s</text>", escape(title));
    for (double tick : scale.ticks()) {
      double y = y(scale, tick);
      draw(svg, "<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, y, RIGHT);
      label(svg, LEFT - 6, y + 4, "end", NumberFormatting.brief(tick));
    }
    for (int step = 0; step < steps.size(); step++) {
      label(svg, x(step, steps.size()), BOTTOM + 18, "middle", steps.get(step));
    }
    label(svg, (LEFT + RIGHT) / 2.0, BOTTOM + 38, "middle", axis);
    for (int line = 0; line < series.size(); line++) {
      drawLine(svg, line, scale, results);
    }
    return svg.toString();
  }

  private void drawLine(StringBuilder svg, int line, ChartAxis scale, BenchResults results) {
    List<String> ids = series.get(line).ids();
    String colour = COLOURS.get(line);
    List<String> corners = new ArrayList<>();
    for (int step = 0; step < ids.size(); step++) {
      Optional<PointResult.Spread> spread = results.spread(ids.get(step), figure);
      if (spread.isPresent()) {
        double x = x(step, ids.size());
        double y = y(scale, spread.get().median());
        double least = y(scale, spread.get().least());
        double most = y(scale, spread.get().most());
        corners.add(String.format(Locale.ROOT, "%.1f,%.1f", x, y));
        draw(svg, "<path d='M%.1f %.1fV%.1f' stroke='%s'/>", x, least, most, colour);
        draw(svg, "<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'/>", x, y, colour);
      }
    }
    if (!corners.isEmpty()) {
      String points = String.join(" ", corners);
      draw(svg, "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", points, colour);
      int x = LEFT + line * (RIGHT - LEFT) / COLOURS.size();
      draw(svg, "<path d='M%d %dh18' stroke='%s' stroke-width='3'/>", x, BOTTOM + 60, colour);
      label(svg, x + 24, BOTTOM + 64, "start", series.get(line).name());
    }
  }

  private static double x(int step, int steps) {
    return LEFT + (step + 0.5) * (RIGHT - LEFT) / steps;
  }

  private static double y(ChartAxis scale, double value) {
    return BOTTOM - scale.share(value) * (BOTTOM - TOP);
  }

  private static void label(StringBuilder svg, double x, double y, String anchor, String text) {
    draw(svg, "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, escape(text));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on this module's class path.
  private static void draw(StringBuilder svg, String element, Object... values) {
    svg.append(String.format(Locale.ROOT, element, values)).append('\n');
  }

  static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }
}
