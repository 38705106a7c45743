package io.aloha.tools.cli;

import io.aloha.cluster.HaltException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** The help for {@code aloha kube}. The launcher hands the verbs themselves to a script. */
@Command(
    description = "Runs a Kubernetes on this machine, with the operator installed.",
    customSynopsis = "aloha kube (up | down | kubeconfig | ctl ARGS...)",
    footer = {
      "Verbs:",
      "  up           Start it, load both images and install the operator.",
      "  down         Stop it and delete its state.",
      "  kubeconfig   Print the path of its kubeconfig.",
      "  ctl ARGS...  Run kubectl against it."
    })
final class KubeCommand implements Runnable {
  @Unmatched private final List<String> arguments = new ArrayList<>();

  @Override
  public void run() {
    throw new HaltException(
        arguments.isEmpty()
            ? "kube needs a verb: up, down, kubeconfig or ctl; see 'aloha kube --help'"
            : "kube works only through the ./aloha script of a checkout");
  }
}
