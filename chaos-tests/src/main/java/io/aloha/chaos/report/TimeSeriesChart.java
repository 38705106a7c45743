package io.aloha.chaos.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** Lines over the time of a run, in SVG, with a band for each fault. */
final class TimeSeriesChart {
  private static final double WIDTH = 1100;
  private static final double LEFT = 56;
  private static final double RIGHT = WIDTH - 18;
  private static final double TOP = 22;
  private static final double BOTTOM = 180;
  private static final int MOST_TIME_LABELS = 12;
  private static final double NUMBER_WIDTH = 16;
  private static final List<String> COLOURS =
      List.of(
          "#2b6cb0", "#d1495b", "#2a9d8f", "#8e5bb5", "#c98a00", "#6b7280", "#e76fb0", "#5c8a1f",
          "#00a6d6", "#8c564b");

  /** A value that is not a number breaks the line. */
  record Point(double seconds, double value) {}

  private record Line(String name, List<Point> points) {}

  private final String title;
  private final boolean logarithmic;
  private final double seconds;
  private final List<Line> lines = new ArrayList<>();

  TimeSeriesChart(String title, boolean logarithmic, double seconds) {
    this.title = title;
    this.logarithmic = logarithmic;
    this.seconds = Math.max(1, seconds);
  }

  TimeSeriesChart line(String name, List<Point> points) {
    lines.add(new Line(name, points));
    return this;
  }

  void draw(HtmlBuilder html, List<FaultEpisode> episodes) {
    html.add("<figure><figcaption><b>{}</b>", title);
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).points().isEmpty()) {
        html.add(" <span><i style='background:{}'></i>{}</span>", colour(i), lines.get(i).name());
      }
    }
    html.add(
        "</figcaption><svg role=img aria-label='{}' viewBox='0 0 {} {}'>",
        title,
        WIDTH,
        BOTTOM + 22);
    drawBands(html, episodes);
    double[] ticks = ticks();
    double top = ticks[ticks.length - 1];
    for (double tick : ticks) {
      double y = y(tick, top);
      html.add("<path class=grid d='M{} {}H{}'/>", LEFT, y, RIGHT);
      html.add(
          "<text x='{}' y='{}' text-anchor=end>{}</text>",
          LEFT - 6,
          y + 4,
          HtmlBuilder.grouped(tick));
    }
    long step = timeStep();
    for (long time = 0; time <= seconds; time += step) {
      html.add(
          "<text x='{}' y='{}' text-anchor=middle>{}</text>",
          x((double) time),
          BOTTOM + 16,
          HtmlBuilder.clock((double) time));
    }
    for (int i = 0; i < lines.size(); i++) {
      html.add("<path class=line stroke='{}' d='{}'/>\n", colour(i), path(lines.get(i), top));
    }
    html.add("</svg></figure>\n");
  }

  private void drawBands(HtmlBuilder html, List<FaultEpisode> episodes) {
    double labelled = 0;
    for (int i = 0; i < episodes.size(); i++) {
      FaultEpisode episode = episodes.get(i);
      double x = x(episode.startSeconds());
      html.add(
          "<rect class=band x='{}' y='{}' width='{}' height='{}'><title>{}. {}: {}; paused {} ms</title></rect>",
          x,
          TOP,
          Math.max(1, x(episode.endSeconds()) - x),
          BOTTOM - TOP,
          i + 1,
          episode.fault(),
          episode.what(),
          episode.pauseMillis());
      if (x - labelled > 1.5 * NUMBER_WIDTH) {
        html.add("<text class=mark x='{}' y='{}'>{}</text>", x, TOP - 5, i + 1);
        labelled = x;
      }
    }
  }

  private double[] ticks() {
    double highest =
        lines.stream()
            .flatMap(line -> line.points().stream())
            .mapToDouble(Point::value)
            .filter(Double::isFinite)
            .reduce(4, Math::max);
    if (logarithmic) {
      return DoubleStream.iterate(1, tick -> tick < highest * 10, tick -> tick * 10).toArray();
    }
    double power = Math.pow(10, Math.floor(Math.log10(highest / 4)));
    double step =
        DoubleStream.of(1, 2, 5, 10)
            .map(factor -> factor * power)
            .filter(size -> size * 5 >= highest)
            .min()
            .orElseThrow();
    return DoubleStream.iterate(0, tick -> tick < highest + step, tick -> tick + step).toArray();
  }

  private long timeStep() {
    for (long step : new long[] {1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800}) {
      if (seconds / step <= MOST_TIME_LABELS) {
        return step;
      }
    }
    return 3600 * (long) Math.ceil(seconds / 3600 / MOST_TIME_LABELS);
  }

  private String path(Line line, double top) {
    StringBuilder path = new StringBuilder();
    boolean drawing = false;
    for (Point point : line.points()) {
      if (Double.isFinite(point.value())) {
        path.append(
            String.format(
                Locale.ROOT,
                drawing ? "L%.1f %.1f" : "M%.1f %.1fh0",
                x(point.seconds()),
                y(point.value(), top)));
      }
      drawing = Double.isFinite(point.value());
    }
    return path.toString();
  }

  private double x(double time) {
    return LEFT + (RIGHT - LEFT) * Math.min(1, time / seconds);
  }

  private double y(double value, double top) {
    double share = logarithmic ? Math.log(Math.max(1, value)) / Math.log(top) : value / top;
    return BOTTOM - (BOTTOM - TOP) * share;
  }

  private static String colour(int line) {
    return COLOURS.get(line % COLOURS.size());
  }
}
