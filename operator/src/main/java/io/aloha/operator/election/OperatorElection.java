package io.aloha.operator.election;

import io.aloha.operator.election.LeaseElection.Stage;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.javaoperatorsdk.operator.Operator;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Starts the reconcilers once this pod holds the lease. The SDK's own election is not used: it
 * never gives the lease back, and it cannot start while the API server is away.
 */
@Singleton
final class OperatorElection implements LeaseElection.Candidate {
  private static final Logger LOG = Logger.getLogger(OperatorElection.class);
  private static final Duration RETRY_EVERY = Duration.ofSeconds(2);

  private final Operator operator;
  private final Event<LeadershipStarted> elected;
  private final LeadershipStarted leadership;
  private final LeaseElection election;

  OperatorElection(
      KubernetesClient client,
      Operator operator,
      Event<LeadershipStarted> elected,
      MeterRegistry registry,
      @ConfigProperty(name = "aloha.watch-namespaces") Optional<List<String>> namespaces) {
    this.operator = operator;
    this.elected = elected;
    leadership = new LeadershipStarted(client, checked(namespaces.orElse(List.of())));
    // Under the pod's name, a restarted container finds the lease its own and need not wait.
    String identity =
        Objects.requireNonNullElse(System.getenv("HOSTNAME"), UUID.randomUUID().toString());
    election = new LeaseElection(client, identity, this, RETRY_EVERY, System::nanoTime);
    Gauge.builder("aloha.operator.leader", () -> stage() == Stage.LEADING ? 1 : 0)
        .description("1 on the operator's pod that acts, 0 on a standby")
        .register(registry);
  }

  private static List<String> checked(List<String> namespaces) {
    for (String name : namespaces) {
      if (!name.matches("[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?")) {
        throw new IllegalArgumentException(
            "ALOHA_WATCH_NAMESPACES holds '%s', which is no namespace's name; give names with only commas between them"
                .formatted(name));
      }
    }
    return namespaces.stream().distinct().toList();
  }

  Stage stage() {
    return election.stage();
  }

  boolean hasLostAWatch() {
    return stage() == Stage.LEADING && leadership.hasLostAWatch();
  }

  void start(@Observes StartupEvent startup) {
    election.start();
  }

  void stop(@Observes ShutdownEvent shutdown) {
    election.stop();
  }

  @Override
  public void startWork() {
    operator.start();
    elected.fire(leadership);
  }

  @Override
  public void stopWork() {
    leadership.end();
    operator.stop();
  }

  /** An orderly exit would let the passes under way go on writing. */
  @Override
  public void halt(String reason, @Nullable Throwable cause) {
    LOG.error("Ending, for Kubernetes to start this pod again: " + reason, cause);
    Runtime.getRuntime().halt(1);
  }
}
