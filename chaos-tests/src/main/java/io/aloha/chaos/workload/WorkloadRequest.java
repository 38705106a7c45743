package io.aloha.chaos.workload;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Commands that are sent together, and whose last reply is the answer. */
record WorkloadRequest(boolean write, List<List<String>> commands) {
  static WorkloadRequest read(String command, Collection<String> arguments) {
    return new WorkloadRequest(false, List.of(words(command, arguments)));
  }

  static WorkloadRequest write(String command, Collection<String> arguments) {
    return new WorkloadRequest(true, List.of(words(command, arguments)));
  }

  static WorkloadRequest block(List<List<String>> commands) {
    List<List<String>> all = new ArrayList<>(commands);
    all.add(0, List.of("MULTI"));
    all.add(List.of("EXEC"));
    return new WorkloadRequest(true, all);
  }

  WorkloadRequest after(List<String> command) {
    List<List<String>> all = new ArrayList<>(commands);
    all.add(0, command);
    return new WorkloadRequest(write, all);
  }

  static List<String> words(String command, Collection<String> arguments) {
    List<String> words = new ArrayList<>(arguments);
    words.add(0, command);
    return words;
  }
}
