package io.aloha.tools.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.cluster.membership.Component;
import io.aloha.crds.NodeSet;
import io.aloha.crds.ObjectNames;
import io.aloha.engine.host.EventLog;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import io.aloha.tools.local.LocalResource;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Pods that the operator runs, in a namespace made for the demo. */
final class PodDemoCluster implements DemoCluster {
  private static final String RESOURCE =
      """
      apiVersion: aloha.io/v1alpha1
      kind: AlohaCluster
      metadata: {name: %s}
      """
          .formatted(CLUSTER);
  private static final String BACKUP =
      """
      apiVersion: v1
      kind: PersistentVolumeClaim
      metadata: {name: backups}
      spec: {accessModes: [ReadWriteOnce], resources: {requests: {storage: 1Gi}}}
      ---
      apiVersion: aloha.io/v1alpha1
      kind: AlohaBackup
      metadata: {name: books}
      spec: {cluster: %s, to: {volume: {claimName: backups}}}
      """
          .formatted(CLUSTER);
  private static final String RESTORED =
      RESOURCE
          + "spec: {backends: {partitions: %d}, restore: {backup: books}}\n"
              .formatted(RESTORED_PARTITIONS);
  private static final String OF_CLUSTER = "aloha.io/cluster=" + CLUSTER;
  private static final String TIMEOUT = "--timeout=" + DemoWait.LIMIT.toSeconds() + "s";

  private final DemoKubernetes kubernetes;
  private final EventLog events;
  private final String namespace = "aloha-demo-" + UUID.randomUUID().toString().substring(0, 8);
  private final List<NodeSet> sets = NodeSet.all(CLUSTER, LocalResource.named(CLUSTER).spec());
  private final List<DemoPortForward> forwards = new CopyOnWriteArrayList<>();

  /** Set from the moment that the namespace may exist. */
  private volatile @Nullable DemoKubectl kubectl;

  PodDemoCluster(DemoKubernetes kubernetes, EventLog events) {
    this.kubernetes = kubernetes;
    this.events = events;
  }

  @Override
  public List<FrontEndEndpoint> start() {
    kubectl = kubernetes.open().in(namespace);
    show("", "create", "namespace", namespace);
    show(RESOURCE, "apply", "-f", "-");
    return connect();
  }

  @Override
  public void kill(StatusReply.Node node) {
    show("", "delete", "pod", node.name(), "--force", "--grace-period=0");
  }

  @Override
  public void killAll(List<StatusReply.Node> nodes) {
    show("", "delete", "pods", "-l", OF_CLUSTER, "--force", "--grace-period=0");
    disconnect();
  }

  /** The resource's Ready may date from before the deletion, so the new pods are awaited first. */
  @Override
  public List<FrontEndEndpoint> restart() {
    events.info("Waiting for Kubernetes to bring the pods back");
    String[] wait =
        Stream.concat(
                Stream.of("wait", "--for=condition=Ready", "--timeout=30s"),
                sets.stream().flatMap(set -> set.nodes().stream()).map(pod -> "pod/" + pod))
            .toArray(String[]::new);
    DemoWait.until(() -> "the pods are not all ready", () -> kubectl().attempt(wait).succeeded());
    return connect();
  }

  @Override
  public void backUp() {
    show(BACKUP, "apply", "-f", "-");
    show("", "wait", "--for=condition=Complete", "alohabackup/books", TIMEOUT);
    kubectl().run("get", "alohabackup/books").lines().forEach(line -> events.info("| " + line));
  }

  /** A new cluster would go on from the old one's claims, if any were left. */
  @Override
  public List<FrontEndEndpoint> restore() {
    disconnect();
    show("", "delete", "alohacluster/" + CLUSTER, "--cascade=foreground", TIMEOUT);
    DemoWait.until(
        () -> "the old cluster's pods are not gone",
        () -> kubectl().run("get", "pods", "-l", OF_CLUSTER, "-o", "name").isEmpty());
    show("", "delete", "pvc", "-l", OF_CLUSTER, TIMEOUT);
    show(RESTORED, "apply", "-f", "-");
    return connect();
  }

  @Override
  public void remove(boolean failed) {
    disconnect();
    try {
      if (kubectl != null) {
        if (failed) {
          kubectl()
              .attempt("get", "alohaclusters,alohabackups,pods,pvc")
              .output()
              .lines()
              .forEach(events::warn);
        }
        show("", "delete", "namespace", namespace, "--ignore-not-found", TIMEOUT);
      }
    } finally {
      kubernetes.close();
    }
  }

  private List<FrontEndEndpoint> connect() {
    show("", "wait", "--for=condition=Ready", "alohacluster/" + CLUSTER, TIMEOUT);
    String encoded =
        kubectl()
            .run(
                "get",
                "secret",
                ObjectNames.passwordSecret(CLUSTER),
                "-o",
                "jsonpath={.data.password}");
    String password = new String(Base64.getDecoder().decode(encoded), UTF_8);
    return sets.stream()
        .filter(set -> set.component() == Component.FRONTEND)
        .flatMap(set -> set.nodes().stream())
        .map(pod -> new FrontEndEndpoint(FrontEndEndpoint.LOOPBACK, forward(pod), password))
        .toList();
  }

  private int forward(String pod) {
    events.info("kubectl port-forward pod/" + pod + " :6379");
    DemoPortForward forward =
        DemoWait.forValue(
            () -> "no port can be forwarded to " + pod, () -> DemoPortForward.open(kubectl(), pod));
    forwards.add(forward);
    return forward.port();
  }

  private void disconnect() {
    forwards.forEach(DemoPortForward::close);
    forwards.clear();
  }

  private void show(String input, String... arguments) {
    events.info("kubectl " + String.join(" ", arguments));
    input.lines().forEach(line -> events.info("| " + line));
    kubectl().feed(input, arguments);
  }

  private DemoKubectl kubectl() {
    return Objects.requireNonNull(kubectl);
  }
}
