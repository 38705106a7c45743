package io.aloha.chaos.kubernetes;

import io.aloha.cluster.HaltException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The scripts in {@code chaos-tests/kube}, which run the project's own Kubernetes. */
record LocalKubeScripts(Path checkout) {
  /** Runs one of {@code kube}'s verbs, which must succeed. */
  void run(String... arguments) {
    ProgramOutcome outcome = script("kube", "", arguments);
    if (outcome.exitCode() != 0) {
      throw new IllegalStateException(
          "'kube " + String.join(" ", arguments) + "' failed: " + outcome.output());
    }
  }

  ProgramOutcome script(String name, String input, String... arguments) {
    return ProgramOutcome.of(command(name, Stream.of(arguments)), input);
  }

  /** The command line that runs a program where pods and Services can be reached. */
  List<String> inside(String... program) {
    return command("kube", Stream.concat(Stream.of("inside"), Stream.of(program)));
  }

  /**
   * Runs {@code aloha kube up} or {@code down} in the user's sight, as it may take many minutes.
   */
  void turn(String verb) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command("cluster", Stream.of(verb))).inheritIO();
    builder.environment().put("ALOHA_KUBE", "local");
    if (builder.start().onExit().join().exitValue() != 0) {
      throw new HaltException("'aloha kube " + verb + "' failed; its output is above");
    }
  }

  private List<String> command(String name, Stream<String> arguments) {
    return Stream.concat(
            Stream.of(checkout.resolve("chaos-tests/kube/" + name).toString()), arguments)
        .toList();
  }
}
