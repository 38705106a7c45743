package io.aloha.operator.election;

import io.aloha.operator.observe.KubernetesClients;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderCallbacks;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderElectionConfigBuilder;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderElector;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Competes for the operator's lease, and starts the work once this pod holds it. A watchdog ends
 * the process if the election stalls, if the start stalls, or if the lease is not renewed in time.
 */
final class LeaseElection {
  private static final Logger LOG = Logger.getLogger(LeaseElection.class);

  private static final String LEASE = "aloha-operator";
  private static final Duration LEASE_TIME = Duration.ofSeconds(15);

  /** The rest of the lease allows for requests under way, and for clocks that differ. */
  private static final Duration RENEW_WITHIN = Duration.ofSeconds(10);

  /** The elector gives up for good on any failure that is not the API server's. */
  private static final Duration ATTEMPT_WITHIN = Duration.ofMinutes(1);

  /** A leader that never finishes starting would keep the lease, and do nothing. */
  private static final Duration START_WITHIN = Duration.ofMinutes(3);

  private static final Duration CHECK_EVERY = Duration.ofMillis(250);

  enum Stage {
    /** The lease has not been read yet. */
    CANDIDATE,
    STANDBY,
    STARTING,
    LEADING,
    STOPPING
  }

  /** What the election starts, stops and ends. */
  interface Candidate {
    /** Returns once the work has started. */
    void startWork();

    /** Returns once nothing writes any more. */
    void stopWork();

    /** Ends the process at once. */
    void halt(String reason, @Nullable Throwable cause);
  }

  private record Start(Thread thread, long sinceNanos) {}

  private final Candidate candidate;
  private final String identity;
  private final LongSupplier nanoClock;
  private final TimedLeaseLock lock;
  private final LeaderElector elector;

  /** A thread for starting the work, and one that is free to run the watchdog meanwhile. */
  private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(2);

  private volatile Stage stage = Stage.CANDIDATE;
  private volatile @Nullable Start start;
  private @Nullable CompletableFuture<?> campaign;

  /**
   * Makes an election that has not started.
   *
   * @param retryEvery how often the lease is asked for, or renewed
   * @param nanoClock what the watchdog measures its deadlines with
   */
  LeaseElection(
      KubernetesClient client,
      String identity,
      Candidate candidate,
      Duration retryEvery,
      LongSupplier nanoClock) {
    this.candidate = candidate;
    this.identity = identity;
    this.nanoClock = nanoClock;
    String namespace = Objects.requireNonNullElse(client.getNamespace(), "default");
    lock = new TimedLeaseLock(namespace, LEASE, identity, nanoClock);
    elector =
        KubernetesClients.withoutRetries(client)
            .leaderElector()
            .withConfig(
                new LeaderElectionConfigBuilder()
                    .withName(LEASE)
                    .withLock(lock)
                    .withLeaseDuration(LEASE_TIME)
                    .withRenewDeadline(RENEW_WITHIN)
                    .withRetryPeriod(retryEvery)
                    .withLeaderCallbacks(new LeaderCallbacks(this::won, this::lost, this::heldBy))
                    .build())
            .build();
  }

  Stage stage() {
    return stage;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The watchdog ends when the threads do.
  void start() {
    campaign = elector.start();
    threads.scheduleWithFixedDelay(
        this::checkDeadlines, 0, CHECK_EVERY.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Gives the lease back only after the work has stopped, so that the next pod need not wait. */
  void stop() {
    Stage before;
    synchronized (this) {
      before = stage;
      stage = Stage.STOPPING;
    }
    threads.shutdownNow();
    if (before == Stage.LEADING) {
      candidate.stopWork();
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

  private void leadOnceRenewed() {
    start = new Start(Thread.currentThread(), nanoClock.getAsLong());
    try {
      lock.awaitRenewal();
      candidate.startWork();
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

  /** One round of the watchdog. */
  void checkDeadlines() {
    Start begun = start;
    if (begun != null && lock.sinceRenewal().filter(age -> isOver(age, RENEW_WITHIN)).isPresent()) {
      halt("the lease was not renewed for " + RENEW_WITHIN.toSeconds() + " s", null);
    } else if (isOver(lock.sinceAttempt(), ATTEMPT_WITHIN)) {
      halt("the election has stopped; check the Lease " + LEASE + ", or delete it", null);
    } else if (begun != null
        && stage == Stage.STARTING
        && isOver(Duration.ofNanos(nanoClock.getAsLong() - begun.sinceNanos()), START_WITHIN)) {
      Throwable place = new TimeoutException("it waits here");
      place.setStackTrace(begun.thread().getStackTrace());
      halt("the operator has not started in " + START_WITHIN.toMinutes() + " minutes", place);
    }
  }

  private static boolean isOver(Duration elapsed, Duration limit) {
    return elapsed.compareTo(limit) > 0;
  }

  private void lost() {
    halt("this pod has lost the lease", null);
  }

  private void halt(String reason, @Nullable Throwable cause) {
    if (stage != Stage.STOPPING) {
      candidate.halt(reason, cause);
    }
  }
}
