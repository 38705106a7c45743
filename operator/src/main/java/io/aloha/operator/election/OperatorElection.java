package io.aloha.operator.election;

import io.aloha.operator.observe.KubernetesClients;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderCallbacks;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderElectionConfigBuilder;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderElector;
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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Starts the reconcilers once this pod holds the lease. The SDK's own election is not used: it
 * never gives the lease back, and it cannot start while the API server is away.
 */
@Singleton
final class OperatorElection {
  private static final Logger LOG = Logger.getLogger(OperatorElection.class);
  private static final String LEASE = "aloha-operator";
  private static final Duration LEASE_TIME = Duration.ofSeconds(15);

  /** The rest of the lease allows for requests under way, and for clocks that differ. */
  private static final Duration RENEW_WITHIN = Duration.ofSeconds(10);

  private static final Duration RETRY_EVERY = Duration.ofSeconds(2);

  /** The elector gives up for good on any failure that is not the API server's. */
  private static final Duration ATTEMPT_WITHIN = Duration.ofMinutes(1);

  /** A leader that never finishes starting would keep the lease, and do nothing. */
  private static final Duration START_WITHIN = Duration.ofMinutes(3);

  enum Stage {
    /** The lease has not been read yet. */
    CANDIDATE,
    STANDBY,
    STARTING,
    LEADING,
    STOPPING
  }

  private final Operator operator;
  private final Event<LeadershipStarted> elected;
  private final LeadershipStarted leadership;
  private final String identity;
  private final TimedLeaseLock lock;
  private final LeaderElector elector;

  /** A thread for starting the reconcilers, and one that is free to watch the time meanwhile. */
  private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(2);

  private volatile Stage stage = Stage.CANDIDATE;
  private @Nullable CompletableFuture<?> campaign;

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
    identity = Objects.requireNonNullElse(System.getenv("HOSTNAME"), UUID.randomUUID().toString());
    lock =
        new TimedLeaseLock(
            Objects.requireNonNullElse(client.getNamespace(), "default"), LEASE, identity);
    elector =
        KubernetesClients.impatient(client)
            .leaderElector()
            .withConfig(
                new LeaderElectionConfigBuilder()
                    .withName(LEASE)
                    .withLock(lock)
                    .withLeaseDuration(LEASE_TIME)
                    .withRenewDeadline(RENEW_WITHIN)
                    .withRetryPeriod(RETRY_EVERY)
                    .withLeaderCallbacks(new LeaderCallbacks(this::won, this::lost, this::heldBy))
                    .build())
            .build();
    Gauge.builder("aloha.operator.leader", () -> stage == Stage.LEADING ? 1 : 0)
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
    return stage;
  }

  boolean hasLostAWatch() {
    return stage == Stage.LEADING && leadership.hasLostAWatch();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The check ends only with the process.
  void start(@Observes StartupEvent startup) {
    campaign = elector.start();
    threads.scheduleWithFixedDelay(this::checkTheCampaign, 1, 1, TimeUnit.SECONDS);
  }

  /** Gives the lease back only after the work has stopped, so that the next pod need not wait. */
  void stop(@Observes ShutdownEvent shutdown) {
    Stage before;
    synchronized (this) {
      before = stage;
      stage = Stage.STOPPING;
    }
    threads.shutdownNow();
    if (before == Stage.LEADING) {
      leadership.end();
      operator.stop();
    }
    if (campaign != null) {
      campaign.cancel(false);
    }
    if (before == Stage.LEADING) {
      try {
        elector.release();
      } catch (KubernetesClientException e) {
        LOG.warnf("The lease was not given back, and will run out: %s", e.getMessage());
      }
    }
  }

  private synchronized void heldBy(@Nullable String holder) {
    if (stage.compareTo(Stage.STANDBY) <= 0 && !identity.equals(holder)) {
      stage = Stage.STANDBY;
      LOG.infof("Standing by: the lease is with %s", holder);
    }
  }

  private synchronized void won() {
    if (stage.compareTo(Stage.STANDBY) <= 0) {
      stage = Stage.STARTING;
      threads.execute(this::leadOnceRenewed);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The checks end with the process at the latest.
  private void leadOnceRenewed() {
    Thread starter = Thread.currentThread();
    threads.schedule(() -> checkTheStart(starter), START_WITHIN.toSeconds(), TimeUnit.SECONDS);
    try {
      lock.awaitRenewal();
      threads.scheduleWithFixedDelay(this::checkTheTime, 0, 250, TimeUnit.MILLISECONDS);
      operator.start();
      elected.fire(leadership);
      synchronized (this) {
        if (stage == Stage.STARTING) {
          stage = Stage.LEADING;
          LOG.infof("Leading as %s", identity);
        }
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      halt("the operator could not start; check its rights in each namespace that it watches", e);
    }
  }

  private void checkTheCampaign() {
    if (lock.sinceAttempt().compareTo(ATTEMPT_WITHIN) > 0) {
      halt("the election has stopped; check the Lease " + LEASE + ", or delete it", null);
    }
  }

  private void checkTheStart(Thread starter) {
    if (stage == Stage.STARTING) {
      Throwable place = new TimeoutException("it waits here");
      place.setStackTrace(starter.getStackTrace());
      halt("the operator has not started in " + START_WITHIN.toMinutes() + " minutes", place);
    }
  }

  private void checkTheTime() {
    if (lock.sinceRenewal().compareTo(RENEW_WITHIN) > 0) {
      halt("the lease was not renewed for " + RENEW_WITHIN.toSeconds() + " s", null);
    }
  }

  private void lost() {
    halt("this pod has lost the lease", null);
  }

  /** An orderly exit would let the passes under way go on writing. */
  private void halt(String reason, @Nullable Throwable cause) {
    if (stage != Stage.STOPPING) {
      LOG.error("Ending, for Kubernetes to start this pod again: " + reason, cause);
      Runtime.getRuntime().halt(1);
    }
  }
}
