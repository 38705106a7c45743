package io.aloha.bench.report;

import java.util.ArrayList;
import java.util.List;

/** A table of throughputs, in which each later column is also given as a ratio to the first. */
public record ComparisonTable(String heading, List<String> columns, List<Row> rows) {
  /** One work, and its point for each column. */
  public record Row(String work, List<String> ids) {}

  String markdown(BenchResults results) {
    List<String> head = new ArrayList<>(List.of("Work"));
    head.addAll(columns);
    MarkdownTable table = new MarkdownTable(heading, head.toArray(String[]::new));
    for (Row row : rows) {
      List<Double> rates =
          row.ids().stream()
              .flatMap(id -> results.median(id, PointResult.THROUGHPUT).stream())
              .toList();
      if (rates.size() == columns.size()) {
        List<String> cells =
            new ArrayList<>(List.of(row.work(), NumberFormatting.of(rates.get(0))));
        for (double rate : rates.subList(1, rates.size())) {
          cells.add(
              "%s (%s×)"
                  .formatted(NumberFormatting.of(rate), NumberFormatting.of(rate / rates.get(0))));
        }
        table.add(cells);
      }
    }
    return table.toString();
  }
}
