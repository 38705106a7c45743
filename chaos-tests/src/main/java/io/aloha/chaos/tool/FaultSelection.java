package io.aloha.chaos.tool;

import io.aloha.chaos.tool.target.ChaosFault;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns the words of {@code --faults} into the names of faults. */
final class FaultSelection {
  private static final String NONE = "none";

  private FaultSelection() {}

  /**
   * In the order of the patterns, in which a star stands for any text. Without patterns, all.
   *
   * @throws IllegalArgumentException if a pattern fits no fault
   */
  static List<String> of(List<String> patterns, List<ChaosFault> faults) {
    List<String> names = faults.stream().map(ChaosFault::name).toList();
    if (patterns.equals(List.of(NONE))) {
      return List.of();
    }
    if (patterns.contains(NONE)) {
      throw new IllegalArgumentException("'none' cannot go with other faults");
    }
    return patterns.isEmpty()
        ? names
        : patterns.stream()
            .flatMap(pattern -> fitting(pattern, names).stream())
            .distinct()
            .toList();
  }

  private static List<String> fitting(String pattern, List<String> names) {
    String expression =
        Stream.of(pattern.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
    List<String> fitting = names.stream().filter(name -> name.matches(expression)).toList();
    if (fitting.isEmpty()) {
      throw new IllegalArgumentException(
          "no fault is named '" + pattern + "'; --list shows them all");
    }
    return fitting;
  }
}
