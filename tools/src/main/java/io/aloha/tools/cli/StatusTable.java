package io.aloha.tools.cli;

import io.aloha.tools.client.FailureMessages;
import io.aloha.tools.client.StatusReply;
import io.aloha.tools.client.StatusReply.DivergedReplica;
import io.aloha.tools.client.StatusReply.Node;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A status laid out for people. */
final class StatusTable {
  private static final List<Column> COLUMNS =
      List.of(
          new Column("NAME", Node::name),
          new Column("COMPONENT", Node::component),
          new Column("PARTITION", Node::partition),
          new Column("ROLE", Node::role),
          new Column("ADDRESS", Node::address),
          new Column("BACKUP", Node::backup),
          new Column("PID", Node::pid));

  private record Column(String title, Function<Node, @Nullable Object> value) {}

  private StatusTable() {}

  static List<String> lines(StatusReply status) {
    List<String> lines = new ArrayList<>();
    String detail =
        status.detail().isEmpty() ? "" : ": " + FailureMessages.oneLine(status.detail());
    lines.add(status.ready() ? "Ready" : "Not ready" + detail);
    if (status.nodes().isEmpty()) {
      return lines;
    }
    lines.add(
        "Membership version %d: %s"
            .formatted(status.version(), FailureMessages.oneLine(status.cause())));
    lines.add(LevelSummary.line(status));
    for (DivergedReplica replica : status.divergences()) {
      lines.add(
          FailureMessages.oneLine(
              "Divergence (%s): %s".formatted(replica.state(), replica.detail())));
    }
    lines.add("");
    List<Node> nodes = status.nodes().stream().sorted(Comparator.comparing(Node::name)).toList();
    List<StringBuilder> rows = Stream.generate(StringBuilder::new).limit(nodes.size() + 1).toList();
    for (Column column : COLUMNS) {
      if (nodes.stream().anyMatch(node -> column.value().apply(node) != null)) {
        append(column, nodes, rows);
      }
    }
    rows.forEach(row -> lines.add(row.toString().stripTrailing()));
    return lines;
  }

  private static void append(Column column, List<Node> nodes, List<StringBuilder> rows) {
    List<String> cells = new ArrayList<>(List.of(column.title()));
    nodes.forEach(
        node ->
            cells.add(FailureMessages.oneLine(Objects.toString(column.value().apply(node), "-"))));
    int width = cells.stream().mapToInt(String::length).max().orElseThrow() + 2;
    for (int row = 0; row < rows.size(); row++) {
      rows.get(row).append(cells.get(row)).append(" ".repeat(width - cells.get(row).length()));
    }
  }
}
