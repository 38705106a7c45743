package io.aloha.tools.plugin;

import io.aloha.cluster.HaltException;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.PodAnnotations;
import io.fabric8.kubernetes.api.model.Condition;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Asks the operator to restart pods, and follows it. */
@Command(
    name = "restart",
    description =
        "Restarts pods as a rollout does: one at a time, backups first, after a switchover.")
final class RestartCommand implements Runnable {
  @Mixin private final TargetCluster target = new TargetCluster();

  @Parameters(index = "1..*", paramLabel = "POD", description = "Only these; by default, all.")
  private List<String> chosen = new ArrayList<>();

  @Option(names = "--no-wait", description = "Return as soon as the operator has been asked.")
  private boolean noWait;

  @Override
  public void run() {
    target.steerable();
    List<String> all = target.pods().stream().map(pod -> pod.getMetadata().getName()).toList();
    List<String> pods = chosen.isEmpty() ? all : chosen;
    if (pods.isEmpty() || !all.containsAll(pods)) {
      throw new HaltException(
          all.isEmpty()
              ? target.name + " has no pods"
              : "the pods of " + target.name + " are " + String.join(", ", all));
    }
    target.kubectl().annotate(pods, PodAnnotations.RESTART);
    System.out.println("Asked for a restart of " + String.join(", ", pods));
    if (!noWait) {
      ChangePrinter changes = new ChangePrinter();
      target.watch(cluster -> isDone(cluster, changes));
      System.out.println("Restarted");
    }
  }

  /** Ready may date from before the request, so the pods that carry it must be gone too. */
  private boolean isDone(AlohaCluster cluster, ChangePrinter changes) {
    Condition ready = cluster.getStatus().condition("Ready").orElseThrow();
    if (!ready.getStatus().equals("True")) {
      changes.show(ready.getReason() + ": " + ready.getMessage());
      return false;
    }
    return target.pods().stream()
        .noneMatch(pod -> pod.getMetadata().getAnnotations().containsKey(PodAnnotations.RESTART));
  }
}
