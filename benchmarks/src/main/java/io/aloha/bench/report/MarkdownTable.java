package io.aloha.bench.report;

import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** A Markdown table under a heading. Without rows it is nothing. */
final class MarkdownTable {
  private final String head;
  private final StringBuilder rows = new StringBuilder();

  MarkdownTable(String heading, String... columns) {
    String rule = "|" + String.join("|", Collections.nCopies(columns.length, "---")) + "|\n";
    head = "\n### " + heading + "\n\n" + line(List.of(columns)) + rule;
  }

  void add(List<String> cells) {
    rows.append(line(cells));
  }

  private static String line(List<String> cells) {
    return cells.stream()
        .map(cell -> cell.replace("|", "\\|").replace("<", "&lt;").replaceAll("\\R", " "))
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }

  @Override
  public String toString() {
    return rows.isEmpty() ? "" : head + rows;
  }
}
