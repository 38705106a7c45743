package io.aloha.operator.election;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.extended.leaderelection.resourcelock.LeaderElectionRecord;
import io.fabric8.kubernetes.client.extended.leaderelection.resourcelock.LeaseLock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.function.LongSupplier;

/**
 * A lease that knows how long ago it was renewed. The elector looks at its deadline only between
 * requests, so one that hangs would keep a leader at work after its lease has passed to another.
 */
final class TimedLeaseLock extends LeaseLock {
  private final LongSupplier nanoClock;
  private final CountDownLatch everRenewed = new CountDownLatch(1);

  /** The elector dates a renewal before it reads the lease. */
  private volatile long attemptNanos;

  private volatile long renewedNanos;

  TimedLeaseLock(String namespace, String name, String identity, LongSupplier nanoClock) {
    super(namespace, name, identity);
    this.nanoClock = nanoClock;
    attemptNanos = nanoClock.getAsLong();
  }

  @Override
  public synchronized LeaderElectionRecord get(KubernetesClient client) {
    attemptNanos = nanoClock.getAsLong();
    return super.get(client);
  }

  @Override
  public synchronized void create(KubernetesClient client, LeaderElectionRecord lease) {
    super.create(client, lease);
    renewed();
  }

  @Override
  public synchronized void update(KubernetesClient client, LeaderElectionRecord lease) {
    super.update(client, lease);
    renewed();
  }

  private void renewed() {
    renewedNanos = attemptNanos;
    everRenewed.countDown();
  }

  /**
   * The elector reports a win as soon as it reads its own name, even in a lease that has run out.
   */
  void awaitRenewal() throws InterruptedException {
    everRenewed.await();
  }

  Duration sinceAttempt() {
    return Duration.ofNanos(nanoClock.getAsLong() - attemptNanos);
  }

  /** Empty until this pod has written the lease for the first time. */
  Optional<Duration> sinceRenewal() {
    return everRenewed.getCount() > 0
        ? Optional.empty()
        : Optional.of(Duration.ofNanos(nanoClock.getAsLong() - renewedNanos));
  }
}
