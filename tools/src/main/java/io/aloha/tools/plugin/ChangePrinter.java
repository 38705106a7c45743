package io.aloha.tools.plugin;

import io.aloha.tools.client.FailureMessages;
import java.util.List;

/** Prints a text unless it is the one that was printed last. */
final class ChangePrinter {
  private List<String> last = List.of();

  void show(String line) {
    show("", List.of(line));
  }

  /** The prefix sets the lines off from earlier ones. */
  void show(String prefix, List<String> lines) {
    if (!lines.equals(last)) {
      System.out.print(prefix);
      lines.forEach(line -> System.out.println(FailureMessages.oneLine(line)));
      last = lines;
    }
  }
}
