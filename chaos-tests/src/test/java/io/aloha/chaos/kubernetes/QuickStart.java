package io.aloha.chaos.kubernetes;

import io.aloha.chaos.install.ManualPage;
import java.util.List;

/** The README's commands that start the cluster {@code bank}, typed in a test's namespace. */
final class QuickStart {
  private static final String IN_THE_NAMESPACE =
      """
      cd "$1"
      ./aloha() { command ./aloha "$@" --namespace=%s; }
      """;

  private QuickStart() {}

  static void apply(TestNamespace kube) {
    type(kube, 1);
  }

  static void awaitReady(TestNamespace kube) {
    type(kube, 2);
  }

  private static void type(TestNamespace kube, int line) {
    String script =
        IN_THE_NAMESPACE.formatted(kube.namespace)
            + ManualPage.readme().commandsUnder("run-it-on-kubernetes").get(line);
    ProgramOutcome.of(List.of("bash", "-ec", script, "bash", TestNamespace.ROOT.toString()), "")
        .orFail();
  }
}
