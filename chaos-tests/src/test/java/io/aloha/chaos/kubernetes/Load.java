package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.Kube.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.history.Attempt;
import io.aloha.chaos.history.Checker;
import io.aloha.chaos.history.Judgement;
import io.aloha.chaos.history.Step;
import io.aloha.client.AlohaClient;
import io.aloha.client.AlohaException;
import io.aloha.procedure.Bytes;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Response;
import redis.clients.jedis.Transaction;
import redis.clients.jedis.exceptions.JedisException;

/**
 * List-append transactions against a cluster of two front ends: from a plain client of each, and
 * from the Java client through the Service.
 */
final class Load implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** Leaves the processors to the pods that are starting. */
  private static final Duration THINK_TIME = Duration.ofMillis(20);

  private static final int LIVE_LISTS = 8;
  private static final int TRANSACTIONS_FOR_A_NEW_LIST = 50;

  private final Cluster cluster;
  private final String password;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<?>> clients = new ArrayList<>();
  private final Queue<Attempt> history = new ConcurrentLinkedQueue<>();
  private final Queue<String> errors = new ConcurrentLinkedQueue<>();
  private final Map<String, Long> lastCommitByClient = new ConcurrentHashMap<>();
  private final AtomicLong ids = new AtomicLong();
  private final AtomicLong plainPauseNanos = new AtomicLong();
  private final AtomicLong javaPauseNanos = new AtomicLong();
  private volatile boolean stopped;

  Load(Cluster cluster) {
    this.cluster = cluster;
    this.password = cluster.redis().password();
    clients.add(threads.submit(() -> runPlainClient(cluster.name() + "-fe-0")));
    clients.add(threads.submit(() -> runPlainClient(cluster.name() + "-fe-1")));
    clients.add(threads.submit(this::runJavaClient));
    awaitCommits();
  }

  /** Makes a change, requires that no client saw an error, and prints the longest waits. */
  void during(String step, Runnable change) {
    long start = System.nanoTime();
    plainPauseNanos.set(0);
    javaPauseNanos.set(0);
    change.run();
    awaitCommits();
    System.out.printf(
        "%s: took %d s; the longest pause was %d ms on a front end that stayed up, and %d ms for the Java client%n",
        step,
        (System.nanoTime() - start) / 1_000_000_000,
        plainPauseNanos.get() / 1_000_000,
        javaPauseNanos.get() / 1_000_000);
    assertThat(errors).as("errors during " + step).isEmpty();
  }

  /** Stops the clients, reads every list once more so that a lost append shows, and judges. */
  Judgement judge() {
    close();
    assertThat(errors).isEmpty();
    List<Step> reads =
        history.stream()
            .flatMap(attempt -> attempt.steps().stream())
            .map(Step::key)
            .distinct()
            .<Step>map(key -> read(key, null))
            .toList();
    try (Relay relay = new Relay(cluster.redis().host());
        Jedis jedis = relay.endpoint(password).connect(PATIENCE)) {
      attempt(
          ids.incrementAndGet(),
          ids.incrementAndGet(),
          reads,
          steps -> transact(jedis, steps),
          new AtomicLong());
    }
    System.out.println("judging " + history.size() + " transactions");
    return Checker.check(history);
  }

  @Override
  public void close() {
    stopped = true;
    threads.shutdown();
    eventually().until(threads::isTerminated);
    assertThat(clients).allSatisfy(client -> client.get());
  }

  private void awaitCommits() {
    long now = System.nanoTime();
    eventually()
        .failFast(() -> assertThat(errors).isEmpty())
        .until(
            () ->
                lastCommitByClient.values().stream().filter(time -> time > now).count()
                    == clients.size());
  }

  /** An error is excused only if Kubernetes was by then deleting the client's own front end. */
  private void runPlainClient(String frontEnd) {
    while (!stopped) {
      Pod pod =
          eventually()
              .until(
                  () -> pod(frontEnd),
                  found -> stopped || found.filter(Cluster::isReady).isPresent())
              .orElse(null);
      if (stopped) {
        return;
      }
      try (Relay relay = new Relay(pod.getStatus().getPodIP());
          Jedis jedis = relay.endpoint(password).connect(PATIENCE)) {
        run(frontEnd, "plain:", steps -> transact(jedis, steps), plainPauseNanos);
      } catch (JedisException e) {
        if (pod(frontEnd)
            .filter(
                now ->
                    !now.isMarkedForDeletion()
                        && now.getMetadata().getUid().equals(pod.getMetadata().getUid()))
            .isPresent()) {
          errors.add(Instant.now() + " the client of " + frontEnd + ": " + e);
        }
      }
    }
  }

  private void runJavaClient() {
    try (Relay relay = new Relay(cluster.redis().host());
        AlohaClient client =
            AlohaClient.builder(relay.endpoint(password).toString())
                .password(password)
                .timeout(PATIENCE)
                .build()) {
      while (!stopped) {
        try {
          run("java", "java:", steps -> transact(client, steps), javaPauseNanos);
        } catch (AlohaException e) {
          errors.add(Instant.now() + " the Java client: " + e);
        }
      }
    }
  }

  private void run(
      String client, String prefix, UnaryOperator<List<Step>> transact, AtomicLong pauseNanos) {
    long connection = ids.incrementAndGet();
    while (!stopped) {
      long id = ids.incrementAndGet();
      List<Integer> lists = new ArrayList<>(IntStream.range(0, LIVE_LISTS).boxed().toList());
      Collections.shuffle(lists);
      List<String> keys =
          lists.stream().map(list -> prefix + (id / TRANSACTIONS_FOR_A_NEW_LIST + list)).toList();
      List<Step> steps =
          id % 4 == 0
              ? List.of(read(keys.get(0), null), read(keys.get(1), null))
              : List.of(
                  read(keys.get(0), null),
                  new Step.Append(keys.get(1), id),
                  new Step.Append(keys.get(2), id));
      attempt(id, connection, steps, transact, pauseNanos);
      lastCommitByClient.put(client, System.nanoTime());
      LockSupport.parkNanos(THINK_TIME.toNanos());
    }
  }

  private void attempt(
      long id,
      long connection,
      List<Step> steps,
      UnaryOperator<List<Step>> transact,
      AtomicLong pauseNanos) {
    long sent = System.nanoTime();
    try {
      List<Step> seen = transact.apply(steps);
      long answered = System.nanoTime();
      history.add(new Attempt(id, connection, sent, answered, Attempt.Outcome.COMMITTED, seen));
      pauseNanos.accumulateAndGet(answered - sent, Math::max);
    } catch (JedisException | AlohaException e) {
      history.add(new Attempt(id, connection, sent, 0, Attempt.Outcome.UNKNOWN, steps));
      throw e;
    }
  }

  private static List<Step> transact(Jedis jedis, List<Step> steps) {
    Transaction block = jedis.multi();
    List<Supplier<Step>> results = new ArrayList<>();
    for (Step step : steps) {
      Response<?> reply =
          step instanceof Step.Append append
              ? block.append(step.key(), append.element() + " ")
              : block.get(step.key());
      results.add(
          () -> {
            Object value = reply.get();
            return step instanceof Step.Read ? read(step.key(), value) : step;
          });
    }
    block.exec();
    return results.stream().map(Supplier::get).toList();
  }

  private static List<Step> transact(AlohaClient client, List<Step> steps) {
    return client
        .blocking()
        .transact(
            transaction -> {
              Map<Bytes, Bytes> lists =
                  transaction.getAll(steps.stream().map(step -> Bytes.of(step.key())).toList());
              List<Step> seen = new ArrayList<>();
              for (Step step : steps) {
                Bytes list = lists.get(Bytes.of(step.key()));
                if (step instanceof Step.Append append) {
                  transaction.put(
                      Bytes.of(step.key()),
                      Bytes.of(Objects.toString(list, "") + append.element() + " "));
                }
                seen.add(step instanceof Step.Read ? read(step.key(), list) : step);
              }
              return seen;
            });
  }

  private static Step read(String key, Object list) {
    return new Step.Read(
        key,
        Stream.of(Objects.toString(list, "").split(" ", -1))
            .filter(element -> !element.isEmpty())
            .mapToLong(Long::parseLong)
            .toArray());
  }

  private Optional<Pod> pod(String name) {
    return Optional.ofNullable(cluster.kube().client().pods().withName(name).get());
  }
}
