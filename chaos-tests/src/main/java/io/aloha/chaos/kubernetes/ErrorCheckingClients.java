package io.aloha.chaos.kubernetes;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.client.AlohaClient;
import io.aloha.client.AlohaException;
import io.aloha.client.Transaction;
import io.aloha.procedure.Bytes;
import io.aloha.tools.client.FrontEndEndpoint;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisException;

/**
 * Clients for planned changes, where the workloads excuse every error of a front end that will
 * restart. The Java client must see none, and a plain client none unless its own front end is being
 * deleted.
 */
final class ErrorCheckingClients {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Duration THINK_TIME = Duration.ofMillis(50);

  /** These two lie in different halves of the slots. */
  private static final List<Bytes> COUNTERS =
      List.of(Bytes.of("witness:{a}"), Bytes.of("witness:{b}"));

  private final ClusterUnderTest cluster;
  private final Queue<String> complaints = new ConcurrentLinkedQueue<>();
  private final AtomicLong commits = new AtomicLong();
  private final AtomicLong longestWaitNanos = new AtomicLong();
  private volatile boolean stopped;

  private ErrorCheckingClients(ClusterUnderTest cluster) {
    this.cluster = cluster;
  }

  /**
   * Runs the change while both kinds of client send transactions, and says what the Java client
   * saw.
   */
  static String watch(ClusterUnderTest cluster, FaultContext context, Runnable change) {
    ErrorCheckingClients checkingClients = new ErrorCheckingClients(cluster);
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      CompletableFuture<Void> java =
          CompletableFuture.runAsync(checkingClients::runJavaClient, threads);
      List<CompletableFuture<Void>> plain =
          cluster.frontEndPorts.names().stream()
              .map(
                  name ->
                      CompletableFuture.runAsync(
                          () -> checkingClients.runPlainClient(name), threads))
              .toList();
      checkingClients.awaitCommits(java);
      checkingClients.longestWaitNanos.set(0);
      change.run();
      checkingClients.awaitCommits(java);
      checkingClients.stopped = true;
      java.join();
      plain.forEach(CompletableFuture::join);
    } finally {
      checkingClients.stopped = true;
      threads.shutdownNow();
    }
    checkingClients.complaints.forEach(context::violated);
    return "the Java client made %d commits and waited %d ms at most"
        .formatted(
            checkingClients.commits.get(), checkingClients.longestWaitNanos.get() / 1_000_000);
  }

  private void awaitCommits(CompletableFuture<Void> client) {
    long before = commits.get();
    ApiPolling.until(
        "the Java client to commit", () -> commits.get() > before + 1 || client.isDone());
  }

  /** A Service can be reached only on the project's own Kubernetes. */
  private void runJavaClient() {
    if (cluster.access.isLocal()) {
      try (LocalPort service =
          new PodNetworkRelay(cluster.access.kube(), cluster.database.serviceAddress())) {
        count(List.of(service));
      }
    } else {
      try (LocalPort one =
              new ApiPortForward(cluster.client, cluster.frontEndPorts.names().get(0));
          LocalPort other =
              new ApiPortForward(cluster.client, cluster.frontEndPorts.names().get(1))) {
        count(List.of(one, other));
      }
    }
  }

  /** Nobody else writes the counters, so a lost or a repeated transaction shows in the next. */
  private void count(List<LocalPort> ports) {
    String[] addresses =
        ports.stream()
            .map(localPort -> FrontEndEndpoint.LOOPBACK + ":" + localPort.port())
            .toArray(String[]::new);
    try (AlohaClient client =
        AlohaClient.builder(addresses)
            .password(cluster.database.password())
            .timeout(PATIENCE)
            .build()) {
      client.blocking().putAll(Map.of(COUNTERS.get(0), Bytes.of(0), COUNTERS.get(1), Bytes.of(0)));
      while (!stopped) {
        long sent = System.nanoTime();
        List<Long> read = client.blocking().transact(ErrorCheckingClients::increment);
        longestWaitNanos.accumulateAndGet(System.nanoTime() - sent, Math::max);
        long expected = commits.getAndIncrement();
        if (!read.equals(List.of(expected, expected))) {
          complaints.add("the Java client read " + read + " after " + expected + " increments");
          return;
        }
        ApiPolling.pause(THINK_TIME);
      }
    } catch (AlohaException e) {
      complaints.add("the Java client got an error: " + e);
    }
  }

  private static List<Long> increment(Transaction transaction) {
    Map<Bytes, Bytes> found = transaction.getAll(COUNTERS);
    List<Long> read = new ArrayList<>();
    for (Bytes counter : COUNTERS) {
      long value = found.getOrDefault(counter, Bytes.of(-1)).toLong();
      transaction.put(counter, Bytes.of(value + 1));
      read.add(value);
    }
    return read;
  }

  private void runPlainClient(String name) {
    while (!stopped) {
      Optional<Pod> pod = cluster.pods.find(name).filter(PodActions::isReady);
      pod.ifPresent(this::talkTo);
      ApiPolling.pause(THINK_TIME.multipliedBy(10));
    }
  }

  private void talkTo(Pod pod) {
    String name = PodActions.name(pod);
    cluster.frontEndPorts.follow(List.of(pod));
    try (Jedis jedis = cluster.frontEndPorts.frontEnd(name).connect(PATIENCE)) {
      while (!stopped) {
        jedis.mset("witness:{a}:" + name, "1", "witness:{b}:" + name, "1");
        ApiPolling.pause(THINK_TIME);
      }
    } catch (JedisException e) {
      if (cluster
          .pods
          .find(name)
          .filter(
              now ->
                  !now.isMarkedForDeletion()
                      && now.getMetadata().getUid().equals(pod.getMetadata().getUid()))
          .isPresent()) {
        complaints.add("a client of " + name + ", which was not being deleted, got an error: " + e);
      }
    }
  }
}
