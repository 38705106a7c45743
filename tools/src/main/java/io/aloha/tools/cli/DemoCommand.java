package io.aloha.tools.cli;

import io.aloha.cluster.HaltException;
import io.aloha.engine.host.EventLog;
import io.aloha.tools.demo.Demo;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the demo on this machine or on Kubernetes. */
@Command(
    description = {
      "Runs bank transfers while nodes are killed, restores a backup, and checks the books.",
      "It starts a cluster of its own and removes it. It exits 0 if every check holds."
    },
    sortOptions = false)
final class DemoCommand implements Runnable {
  @Option(names = "--kubernetes", description = "Run on pods, on the Kubernetes of 'aloha kube'.")
  private boolean kubernetes;

  @Option(
      names = "--kubeconfig",
      paramLabel = "FILE",
      description = "Run on this Kubernetes instead, in a new namespace. It needs the operator.")
  private @Nullable Path kubeconfig;

  @Override
  public void run() {
    EventLog events = new TerminalEvents();
    if (kubeconfig != null) {
      Demo.onKubernetes(kubeconfig, events);
    } else if (kubernetes) {
      Demo.onLocalKubernetes(checkout(), events);
    } else {
      Demo.onThisMachine(events);
    }
  }

  private static Path checkout() {
    String root = System.getProperty("aloha.root");
    if (root == null) {
      throw new HaltException(
          "the local Kubernetes needs the ./aloha script of a checkout; or give --kubeconfig");
    }
    return Path.of(root);
  }
}
