package io.aloha.bench.report;

import java.util.ArrayList;
import java.util.List;

/** A table of throughputs, in which each later column is also given as a ratio to the first. */
public record Comparison(String heading, List<String> columns, List<Row> rows) {
  /** One work, and its point for each column. */
  public record Row(String work, List<String> ids) {}

  String markdown(Results results) {
    List<String> head = new ArrayList<>(List.of("Work"));
    head.addAll(columns);
    Table table = new Table(heading, head.toArray(String[]::new));
    for (Row row : rows) {
      List<Double> rates =
          row.ids().stream().flatMap(id -> results.median(id, Result.THROUGHPUT).stream()).toList();
      if (rates.size() == columns.size()) {
        List<String> cells = new ArrayList<>(List.of(row.work(), Figures.of(rates.get(0))));
        for (double rate : rates.subList(1, rates.size())) {
          cells.add("%s (%s×)".formatted(Figures.of(rate), Figures.of(rate / rates.get(0))));
        }
        table.add(cells);
      }
    }
    return table.toString();
  }
}
