package io.aloha.chaos.workload;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Commands that are sent together, and whose last reply is the answer. */
record Request(boolean write, List<List<String>> commands) {
  static Request read(String command, Collection<String> arguments) {
    return new Request(false, List.of(words(command, arguments)));
  }

  static Request write(String command, Collection<String> arguments) {
    return new Request(true, List.of(words(command, arguments)));
  }

  static Request block(List<List<String>> commands) {
    List<List<String>> all = new ArrayList<>(commands);
    all.add(0, List.of("MULTI"));
    all.add(List.of("EXEC"));
    return new Request(true, all);
  }

  Request after(List<String> command) {
    List<List<String>> all = new ArrayList<>(commands);
    all.add(0, command);
    return new Request(write, all);
  }

  static List<String> words(String command, Collection<String> arguments) {
    List<String> words = new ArrayList<>(arguments);
    words.add(0, command);
    return words;
  }
}
