package io.aloha.chaos.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * A namespace for one test class. When a test fails, its pods' logs go to target/kubernetes.
 * Several classes run at once, so one that is felt outside its namespace must be {@link Isolated}.
 */
final class TestNamespace
    implements BeforeAllCallback, AfterTestExecutionCallback, AfterAllCallback {
  static final Path ROOT = Path.of(System.getProperty("aloha.root"));

  /** Where pods and the API server reach a server that runs {@link #inside}. */
  static final String HUB = "10.200.0.1";

  private static final LocalKubeScripts LOCAL = new LocalKubeScripts(ROOT);
  private static final String OPERATOR = "deployment/aloha-operator";
  private static final String SYSTEM = "--namespace=aloha-system";

  final String namespace = "test-" + UUID.randomUUID().toString().substring(0, 8);
  private KubernetesClient client;
  private boolean isolated;

  static ConditionFactory eventually() {
    return await()
        .atMost(Duration.ofMinutes(8))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(500))
        .pollInSameThread();
  }

  /** The one that the tests were handed, which must be that of the project's own Kubernetes. */
  static Path kubeconfig() {
    String kubeconfig = System.getProperty("aloha.kubeconfig");
    assertThat(kubeconfig)
        .withFailMessage(
            "these tests need the project's own Kubernetes; pass"
                + " -Daloha.kubeconfig=\"$(ALOHA_KUBE=local ./aloha kube up)\"")
        .isEqualTo(script("cluster", "", "kubeconfig").output());
    script("kube", "", "running").orFail();
    return Path.of(kubeconfig);
  }

  @Override
  public void beforeAll(ExtensionContext context) throws IOException {
    isolated = context.getRequiredTestClass().isAnnotationPresent(Isolated.class);
    Config config = Config.fromKubeconfig(Files.readString(kubeconfig()));
    config.setNamespace(namespace);
    client = KubernetesAccess.connect(config);
    ctl("create", "namespace", namespace);
    ctl("label", "namespace", namespace, "pod-security.kubernetes.io/enforce=restricted");
  }

  @Override
  public void afterTestExecution(ExtensionContext context) throws IOException {
    if (context.getExecutionException().isPresent()) {
      Path folder =
          Files.createDirectories(
              Path.of("target", "kubernetes", context.getRequiredTestMethod().getName()));
      Files.writeString(
          folder.resolve("objects.yaml"),
          attempt(
                  "",
                  "get",
                  "alohaclusters,alohabackups,configmaps,pods,pvc,pdb,jobs,events",
                  "-o",
                  "yaml")
              .output());
      Files.writeString(folder.resolve("operator.log"), operatorLog());
      for (String pod : ctl("get", "pods", "-o", "name").lines().toList()) {
        Files.writeString(
            folder.resolve(pod.replace("pod/", "") + ".log"),
            attempt("", "logs", "--previous", pod).output()
                + "\n"
                + attempt("", "logs", pod).output());
      }
    }
  }

  @Override
  public void afterAll(ExtensionContext context) {
    if (client != null) {
      client.close();
      ctl("delete", "namespace", namespace, "--wait=false");
    }
  }

  KubernetesClient client() {
    return client;
  }

  /** Runs kubectl in the namespace. */
  String ctl(String... arguments) {
    ProgramOutcome outcome = attempt("", arguments);
    assertThat(outcome.exitCode()).as("%s", outcome.output()).isZero();
    return outcome.output();
  }

  ProgramOutcome attempt(String input, String... arguments) {
    return script(
        "cluster",
        input,
        Stream.concat(Stream.of("ctl", "--namespace=" + namespace), Stream.of(arguments))
            .toArray(String[]::new));
  }

  /** Runs {@code kubectl aloha}, which kubectl finds only if no flag comes before its name. */
  ProgramOutcome plugin(String command, String... arguments) {
    return script(
        "cluster",
        "",
        Stream.concat(
                Stream.of("ctl", "aloha", command, "--namespace=" + namespace),
                Stream.of(arguments))
            .toArray(String[]::new));
  }

  /** The command line that runs a program where pods and Services can be reached. */
  static List<String> inside(String... program) {
    return LOCAL.inside(program);
  }

  /** Runs one of the scripts in chaos-tests/kube. */
  static ProgramOutcome script(String name, String input, String... arguments) {
    return LOCAL.script(name, input, arguments);
  }

  String operatorLog() {
    return attempt("", "logs", SYSTEM, OPERATOR).output();
  }

  void withoutOperator(Runnable test) {
    requireIsolation();
    ctl("scale", SYSTEM, OPERATOR, "--replicas=0");
    try {
      eventually()
          .until(() -> client.pods().inNamespace("aloha-system").list().getItems().isEmpty());
      test.run();
    } finally {
      ctl("scale", SYSTEM, OPERATOR, "--replicas=1");
    }
  }

  /** No pod can start meanwhile, so a deleted one stays away. */
  void withNodesCordoned(Runnable test) {
    requireIsolation();
    ctl("cordon", "--selector=kubernetes.io/hostname");
    try {
      test.run();
    } finally {
      ctl("uncordon", "--selector=kubernetes.io/hostname");
    }
  }

  private void requireIsolation() {
    assertThat(isolated)
        .withFailMessage("this disturbs other tests; mark the class @Isolated")
        .isTrue();
  }
}
