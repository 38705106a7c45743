package io.aloha.server.plugin;

import io.aloha.server.client.Problems;
import java.util.List;

/** Prints a text unless it is the one that was printed last. */
final class Changes {
  private List<String> last = List.of();

  void show(String line) {
    show("", List.of(line));
  }

  /** The prefix sets the lines off from earlier ones. */
  void show(String prefix, List<String> lines) {
    if (!lines.equals(last)) {
      System.out.print(prefix);
      lines.forEach(line -> System.out.println(Problems.oneLine(line)));
      last = lines;
    }
  }
}
