package io.aloha.tools.plugin;

import io.aloha.cluster.HaltException;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterStatus;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The cluster that a command is for, and kubectl's flags that say where to find it. */
final class TargetCluster {
  @Parameters(index = "0", paramLabel = "CLUSTER", description = "The AlohaCluster's name.")
  String name = "";

  @Option(
      names = {"-n", "--namespace"},
      description = "As for kubectl.")
  private @Nullable String namespace;

  @Option(names = "--context", description = "As for kubectl.")
  private @Nullable String context;

  @Option(names = "--kubeconfig", paramLabel = "FILE", description = "As for kubectl.")
  private @Nullable String kubeconfig;

  PluginKubectl kubectl() {
    List<String> command = new ArrayList<>(List.of("kubectl"));
    Optional.ofNullable(namespace).ifPresent(value -> command.add("--namespace=" + value));
    Optional.ofNullable(context).ifPresent(value -> command.add("--context=" + value));
    Optional.ofNullable(kubeconfig).ifPresent(value -> command.add("--kubeconfig=" + value));
    return new PluginKubectl(command);
  }

  AlohaCluster cluster() {
    return kubectl().get(AlohaCluster.class, resource());
  }

  /** The status of a cluster whose operator would act on a request. */
  AlohaClusterStatus steerable() {
    AlohaCluster cluster = cluster();
    if (cluster.getSpec().paused || cluster.getSpec().hibernate) {
      throw new HaltException(
          "%s has spec.%s set; unset it first"
              .formatted(name, cluster.getSpec().paused ? "paused" : "hibernate"));
    }
    if (cluster.getStatus() == null) {
      throw new HaltException(name + " has no status yet; is the operator running?");
    }
    return cluster.getStatus();
  }

  /** Shows each version of the resource to {@code isEnough}, until that returns true. */
  AlohaCluster watch(Predicate<AlohaCluster> isEnough) {
    return kubectl().watch(AlohaCluster.class, resource(), isEnough);
  }

  /** Selects the pods of its nodes. */
  String selector() {
    return "--selector=aloha.io/component,aloha.io/cluster=" + name;
  }

  List<Pod> pods() {
    return kubectl().get(PodList.class, "pods", selector()).getItems();
  }

  private String resource() {
    return "alohaclusters.aloha.io/" + name;
  }
}
