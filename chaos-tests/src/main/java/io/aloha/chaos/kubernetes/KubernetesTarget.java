package io.aloha.chaos.kubernetes;

import io.aloha.chaos.tool.target.ChaosFault;
import io.aloha.chaos.tool.target.ChaosTarget;
import io.aloha.chaos.tool.target.NodeUsage;
import io.aloha.chaos.tool.target.TargetFrontEnd;
import io.aloha.cluster.HaltException;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterSpec;
import io.aloha.crds.SpecUnits;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.NamespaceBuilder;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A cluster of the default shape, in a namespace that the run creates and removes. */
public final class KubernetesTarget implements ChaosTarget {
  private static final Duration DEFAULT_FAILURE_TIMEOUT =
      Duration.ofMillis(SpecUnits.millis(new AlohaClusterSpec().failureTimeout));

  /** Frequent checkpoints make a short run meet them, and show whether disk use stays level. */
  private static final String SPEC =
      "{backends: {partitions: %d}, jvmOptions: [%s], failureTimeout: %dms, history: {retention: 1s}, checkpoint: {interval: 30s}}";

  private record Running(
      ClusterUnderTest cluster, PodLogCollector logs, PodUsageSampler usageSampler) {}

  private final KubernetesAccess access;
  private final Duration failureTimeout;
  private final int partitions;
  private final Function<KubernetesFaultCatalog, List<ChaosFault>> faults;
  private final String namespace = "aloha-chaos-" + UUID.randomUUID().toString().substring(0, 8);
  private final ScheduledExecutorService followers = Executors.newScheduledThreadPool(2);
  private volatile @Nullable Running running;
  private boolean created;
  private boolean closed;

  /**
   * Without a kubeconfig it uses the Kubernetes of {@code aloha kube}, and starts it if need be.
   */
  public KubernetesTarget(Path checkout, Optional<Path> kubeconfig) {
    this(checkout, kubeconfig, false);
  }

  /** {@code exclusive} says that nobody else uses that Kubernetes or its operator. */
  public KubernetesTarget(Path checkout, Optional<Path> kubeconfig, boolean exclusive) {
    this(
        new KubernetesAccess(new LocalKubeScripts(checkout), kubeconfig, exclusive),
        DEFAULT_FAILURE_TIMEOUT,
        ClusterUnderTest.PARTITIONS,
        KubernetesFaultCatalog::faults);
  }

  /** The catalog's own faults need the default number of partitions. */
  KubernetesTarget(
      KubernetesAccess access,
      Duration failureTimeout,
      int partitions,
      Function<KubernetesFaultCatalog, List<ChaosFault>> faults) {
    this.partitions = partitions;
    this.faults = faults;
    this.access = access;
    this.failureTimeout = failureTimeout;
  }

  @Override
  public String description() {
    return "%s, namespace %s: %d partitions of %d replicas, 2 front ends, 2 epoch managers, failure timeout %d ms"
        .formatted(
            access.isLocal() ? "The project's own Kubernetes" : "Kubernetes",
            namespace,
            partitions,
            ClusterUnderTest.REPLICAS,
            failureTimeout.toMillis());
  }

  @Override
  public List<ChaosFault> faults() {
    return faults.apply(new KubernetesFaultCatalog(access, () -> running().cluster()));
  }

  @Override
  public void start() throws IOException {
    create();
    awaitWhole();
    running().usageSampler().requireReadings();
  }

  private synchronized void create() throws IOException {
    ClusterUnderTest.require(!closed, "the run is over");
    KubernetesClient client = access.open(namespace);
    ClusterUnderTest cluster = new ClusterUnderTest(access, client, failureTimeout);
    PodLogCollector logs = new PodLogCollector(client);
    running = new Running(cluster, logs, new PodUsageSampler(cluster.database));
    try {
      if (client.getApiResources("aloha.io/v1alpha1") == null) {
        throw new HaltException(
            "ALOHA's operator is not installed at "
                + client.getMasterUrl()
                + "; see docs/kubernetes.md");
      }
      client
          .resource(
              new NamespaceBuilder()
                  .withNewMetadata()
                  .withName(namespace)
                  .addToLabels("pod-security.kubernetes.io/enforce", "restricted")
                  .endMetadata()
                  .build())
          .create();
      created = true;
      cluster.database.create(
          SPEC.formatted(partitions, ClusterUnderTest.JVM_OPTIONS, failureTimeout.toMillis()));
    } catch (KubernetesClientException e) {
      throw new HaltException(
          "cannot create a cluster at %s: %s"
              .formatted(
                  client.getMasterUrl(),
                  e.getStatus() == null
                      ? Objects.requireNonNullElse(e.getCause(), e)
                      : e.getStatus().getMessage()));
    }
    repeat(
        () ->
            cluster.frontEndPorts.follow(
                cluster
                    .client
                    .pods()
                    .withLabel("aloha.io/component", "frontend")
                    .list()
                    .getItems()));
    repeat(
        () -> {
          try {
            logs.follow(client.pods().list().getItems());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  @Override
  public List<TargetFrontEnd> frontEnds() {
    return running().cluster().frontEndPorts.frontEnds();
  }

  @Override
  public void awaitWhole() {
    running().cluster().awaitWhole();
  }

  @Override
  public List<NodeUsage> sample() {
    return running().usageSampler().read();
  }

  @Override
  public synchronized void collectLogs(Path folder) throws IOException {
    if (!created) {
      return;
    }
    ClusterUnderTest cluster = running().cluster();
    running().logs().saveTo(folder);
    save(
        folder.resolve("operator.log"),
        () ->
            cluster.access.isExclusive()
                ? cluster.operator.describe()
                : String.join("\n", cluster.operator.log()));
    save(
        folder.resolve("objects.yaml"),
        () ->
            Stream.<Class<? extends HasMetadata>>of(
                    AlohaCluster.class,
                    AlohaBackup.class,
                    ConfigMap.class,
                    Pod.class,
                    PersistentVolumeClaim.class,
                    Event.class)
                .map(
                    kind ->
                        cluster
                            .client
                            .getKubernetesSerialization()
                            .asYaml(cluster.client.resources(kind).list()))
                .collect(Collectors.joining()));
  }

  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    followers.shutdownNow();
    Running run = running;
    try (access) {
      if (run != null) {
        remove(run);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void remove(Running run) throws IOException {
    ClusterUnderTest cluster = run.cluster();
    PodLogCollector logs = run.logs();
    try (cluster.client;
        cluster.frontEndPorts;
        logs) {
      try {
        cluster.undo.close();
      } finally {
        if (created && !access.isTemporary()) {
          cluster.client.namespaces().withName(namespace).delete();
        }
        created = false;
      }
    }
  }

  /** While the API server is out of reach, what was known last stays good. */
  private void repeat(Runnable task) {
    var unused =
        followers.scheduleWithFixedDelay(
            () -> {
              try {
                task.run();
              } catch (KubernetesClientException | IllegalStateException | UncheckedIOException e) {
                // The next round tries again.
              }
            },
            0,
            1,
            TimeUnit.SECONDS);
  }

  private static void save(Path file, Supplier<String> content) throws IOException {
    String text;
    try {
      text = content.get();
    } catch (KubernetesClientException | IllegalStateException e) {
      text = "# could not be read: " + e.getMessage();
    }
    Files.writeString(file, text + "\n");
  }

  private Running running() {
    return Objects.requireNonNull(running, "the cluster has not been started");
  }
}
