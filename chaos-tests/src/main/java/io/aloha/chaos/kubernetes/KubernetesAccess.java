package io.aloha.chaos.kubernetes;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.cluster.HaltException;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Which Kubernetes a run uses, and what it may do there. No other kubeconfig is ever read. */
final class KubernetesAccess implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 30_000;

  private final LocalKubeScripts kube;
  private final Optional<Path> kubeconfig;
  private final boolean local;
  private final boolean exclusive;
  private volatile boolean startedHere;

  /** Without a kubeconfig it is the one of {@code aloha kube}, which belongs to the user alone. */
  KubernetesAccess(LocalKubeScripts kube, Optional<Path> given, boolean exclusive) {
    this.kube = kube;
    Optional<Path> own = ownKubeconfig();
    kubeconfig = given.or(() -> own);
    boolean isOwn = given.isEmpty() || own.filter(file -> isSame(file, given.get())).isPresent();
    local = isOwn && (own.isEmpty() || kube.script("kube", "", "running").exitCode() == 0);
    this.exclusive = exclusive || isOwn;
  }

  LocalKubeScripts kube() {
    return kube;
  }

  boolean isLocal() {
    return local;
  }

  boolean isExclusive() {
    return exclusive;
  }

  /** Why a fault that reaches behind the API cannot run here. */
  Optional<String> notLocal() {
    return local ? Optional.empty() : Optional.of("it needs the project's own Kubernetes");
  }

  /** Why a fault that is felt outside the namespace must not run here. */
  Optional<String> shared() {
    return exclusive
        ? Optional.empty()
        : Optional.of("it would affect the cluster's other users; --exclusive allows it");
  }

  Optional<String> singleNode() {
    if (local || !exclusive) {
      return Optional.empty();
    }
    try (KubernetesClient client = connect(kubeconfig.orElseThrow(), "default")) {
      return client.nodes().list().getItems().size() > 1
          ? Optional.empty()
          : Optional.of("it needs a second node");
    } catch (KubernetesClientException e) {
      return Optional.of("the nodes cannot be listed: " + e.getMessage());
    }
  }

  /** Starts the project's own Kubernetes if there is none to use. */
  KubernetesClient open(String namespace) throws IOException {
    if (kubeconfig.isEmpty()) {
      startedHere = true;
      kube.turn("up");
    }
    return connect(kubeconfig.or(this::ownKubeconfig).orElseThrow(), namespace);
  }

  /** Whether Kubernetes itself goes at the end, and the namespace with it. */
  boolean isTemporary() {
    return startedHere;
  }

  @Override
  public void close() throws IOException {
    if (startedHere) {
      startedHere = false;
      kube.turn("down");
    }
  }

  /** It repeats no request by itself: a refused eviction would be held back for ten seconds. */
  static KubernetesClient connect(Path kubeconfig, String namespace) {
    if (!Files.isRegularFile(kubeconfig) || !Files.isReadable(kubeconfig)) {
      throw new HaltException("cannot read the kubeconfig " + kubeconfig);
    }
    Config config;
    try {
      config = Config.fromKubeconfig(kubeconfig.toFile());
    } catch (RuntimeException e) {
      // The parser's message would quote the file, which holds credentials.
      throw new HaltException(kubeconfig + " is not a valid kubeconfig");
    }
    if (config.getCurrentContext() == null
        || config.getMasterUrl().startsWith("https://kubernetes.default.svc")) {
      throw new HaltException(kubeconfig + " has no current context that names a server");
    }
    config.setNamespace(namespace);
    config.setRequestTimeout(TIMEOUT_MILLIS);
    config.setRequestRetryBackoffLimit(0);
    config.setHttp2Disable(true);
    return connect(config);
  }

  /** The CRD may be of a newer release, whose defaults the API server puts in every resource. */
  static KubernetesClient connect(Config config) {
    ObjectMapper mapper =
        new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    return new KubernetesClientBuilder()
        .withConfig(config)
        .withKubernetesSerialization(new KubernetesSerialization(mapper, true))
        .build();
  }

  private Optional<Path> ownKubeconfig() {
    ProgramOutcome outcome = kube.script("cluster", "", "kubeconfig");
    return outcome.exitCode() == 0 ? Optional.of(Path.of(outcome.output())) : Optional.empty();
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException missing) {
      return false;
    }
  }
}
