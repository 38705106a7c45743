package io.aloha.chaos.kubernetes;

import io.aloha.chaos.tool.target.Fault;
import io.aloha.chaos.tool.target.FrontEnd;
import io.aloha.chaos.tool.target.Target;
import io.aloha.chaos.tool.target.Usage;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterSpec;
import io.aloha.crds.Units;
import io.aloha.engine.host.HaltException;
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
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A cluster of the default shape, in a namespace that the run creates and removes. */
public final class KubernetesTarget implements Target {
  private static final Duration DEFAULT_FAILURE_TIMEOUT =
      Duration.ofMillis(Units.millis(new AlohaClusterSpec().failureTimeout));

  /** Frequent checkpoints make a short run meet them, and show whether disk use stays level. */
  private static final String SPEC =
      "{jvmOptions: [%s], failureTimeout: %dms, history: {retention: 1s}, checkpoint: {interval: 30s}}";

  private record Running(Stage stage, Logs logs, Gauges gauges) {}

  private final Site site;
  private final Duration failureTimeout;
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
    this(new Site(new LocalKube(checkout), kubeconfig, exclusive), DEFAULT_FAILURE_TIMEOUT);
  }

  KubernetesTarget(Site site, Duration failureTimeout) {
    this.site = site;
    this.failureTimeout = failureTimeout;
  }

  @Override
  public String description() {
    return "%s, namespace %s: %d partitions of %d replicas, 2 front ends, 2 epoch managers, failure timeout %d ms"
        .formatted(
            site.isLocal() ? "The project's own Kubernetes" : "Kubernetes",
            namespace,
            Stage.PARTITIONS,
            Stage.REPLICAS,
            failureTimeout.toMillis());
  }

  @Override
  public List<Fault> faults() {
    return new Catalog(site, () -> running().stage()).faults();
  }

  @Override
  public void start() throws IOException {
    create();
    awaitWhole();
    running().gauges().requireReadings();
  }

  private synchronized void create() throws IOException {
    Stage.require(!closed, "the run is over");
    KubernetesClient client = site.open(namespace);
    Stage stage = new Stage(site, client, failureTimeout);
    Logs logs = new Logs(client);
    running = new Running(stage, logs, new Gauges(stage.database));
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
      stage.database.create(SPEC.formatted(Stage.JVM_OPTIONS, failureTimeout.toMillis()));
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
            stage.doors.follow(
                stage.client.pods().withLabel("aloha.io/component", "frontend").list().getItems()));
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
  public List<FrontEnd> frontEnds() {
    return running().stage().doors.frontEnds();
  }

  @Override
  public void awaitWhole() {
    running().stage().awaitWhole();
  }

  @Override
  public List<Usage> sample() {
    return running().gauges().read();
  }

  @Override
  public synchronized void collectLogs(Path folder) throws IOException {
    if (!created) {
      return;
    }
    Stage stage = running().stage();
    running().logs().saveTo(folder);
    save(
        folder.resolve("operator.log"),
        () ->
            stage.site.isExclusive()
                ? stage.operator.describe()
                : String.join("\n", stage.operator.log()));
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
                        stage
                            .client
                            .getKubernetesSerialization()
                            .asYaml(stage.client.resources(kind).list()))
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
    try (site) {
      if (run != null) {
        remove(run);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void remove(Running run) throws IOException {
    Stage stage = run.stage();
    Logs logs = run.logs();
    try (stage.client;
        stage.doors;
        logs) {
      try {
        stage.undo.close();
      } finally {
        if (created && !site.isTemporary()) {
          stage.client.namespaces().withName(namespace).delete();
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
