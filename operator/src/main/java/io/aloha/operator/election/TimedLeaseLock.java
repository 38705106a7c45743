package io.aloha.operator.election;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.extended.leaderelection.resourcelock.LeaderElectionRecord;
import io.fabric8.kubernetes.client.extended.leaderelection.resourcelock.LeaseLock;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/**
 * A lease that knows how long ago it was renewed. The elector looks at its deadline only between
 * requests, so one that hangs would keep a leader at work after its lease has passed to another.
 */
final class TimedLeaseLock extends LeaseLock {
  /** The elector dates a renewal before it reads the lease. */
  private volatile long attemptNanos = System.nanoTime();

  private volatile long renewedNanos;
  private final CountDownLatch everRenewed = new CountDownLatch(1);

  TimedLeaseLock(String namespace, String name, String identity) {
    super(namespace, name, identity);
  }

  @Override
  public synchronized LeaderElectionRecord get(KubernetesClient client) {
    attemptNanos = System.nanoTime();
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
    return Duration.ofNanos(System.nanoTime() - attemptNanos);
  }

  Duration sinceRenewal() {
    return Duration.ofNanos(System.nanoTime() - renewedNanos);
  }
}
