package io.aloha.chaos.backup;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.engine.host.Events;
import io.aloha.server.backup.Archiver;
import io.aloha.server.backup.Backup;
import io.aloha.server.backup.Patience;
import io.aloha.server.backup.Progress;
import io.aloha.server.backup.Restore;
import io.aloha.server.backup.Source;
import io.aloha.server.backup.stored.Location;
import io.aloha.server.backup.stored.Manifest;
import io.aloha.server.client.ClusterStatus;
import io.aloha.server.client.Endpoint;
import io.aloha.server.local.LocalCluster;
import io.aloha.server.local.Ports;
import io.aloha.server.local.Resource;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;
import redis.clients.jedis.Jedis;

/** A cluster that the test's own process launches, and the backup tools aimed at it. */
final class TestCluster implements AutoCloseable, Events {
  static final Duration LIMIT = Duration.ofMinutes(3);
  static final Progress NOTES = Progress.ofNotes(System.out::println);

  private final Ports ports = new Ports();
  private final int port = ports.anyRun(2);
  private final LocalCluster cluster;

  private TestCluster(Path data, Resource resource, boolean inProcess, boolean restore) {
    LocalCluster.Site site = new LocalCluster.Site(data, port, inProcess, List.of(), restore);
    cluster = LocalCluster.open(resource, site, this);
  }

  /** Two front ends, and as little else as will do. Its history is short, so holds must work. */
  static Resource shape(int partitions, int replicas) {
    Resource resource = Resource.named("bank");
    resource.spec().backends.partitions = partitions;
    resource.spec().backends.replicas = replicas;
    resource.spec().epochManagers.replicas = 1;
    resource.spec().history.retention = "0s";
    return resource;
  }

  static TestCluster launch(Path data, Resource resource) {
    return new TestCluster(data, resource, true, false);
  }

  static TestCluster start(Path data, Resource resource) {
    return launch(data, resource).awaitReady();
  }

  static TestCluster startProcesses(Path data, Resource resource) {
    return new TestCluster(data, resource, false, false).awaitReady();
  }

  static TestCluster awaitingRestore(Path data, Resource resource) {
    return new TestCluster(data, resource, true, true);
  }

  static TestCluster restored(Path data, Resource resource, Source source) {
    TestCluster restored = awaitingRestore(data, resource);
    try {
      assertThat(Restore.into(restored.frontEnd(0), source, new Patience(LIMIT, NOTES)))
          .isPresent();
    } catch (RuntimeException | AssertionError e) {
      restored.close();
      throw e;
    }
    return restored.awaitReady();
  }

  Endpoint frontEnd(int index) {
    return Endpoint.local(port + index);
  }

  Jedis connect() {
    return frontEnd(0).connect(LIMIT);
  }

  Object call(String command, String... arguments) {
    try (Jedis jedis = connect()) {
      return jedis.sendCommand(() -> command.getBytes(StandardCharsets.UTF_8), arguments);
    }
  }

  Manifest backUp(Location location, String name, Progress progress) {
    return new Backup(frontEnd(1), location, new Patience(LIMIT, progress)).take(name, false);
  }

  /** Returns once the archive has its base. */
  Archiver archive(Location location) {
    Archiver archiver = new Archiver(frontEnd(1), location, LIMIT, NOTES).start();
    await(() -> !archiver.status().stalled());
    return archiver;
  }

  /** Waits until all that was acknowledged so far is in the archive. */
  void awaitArchived(Archiver archiver) {
    // Deleting nothing would leave the archiver no reason to write before its next heartbeat.
    call("SET", "mark", "");
    call("DEL", "mark");
    long version = (Long) call("ALOHA.VERSION");
    await(() -> archiver.status().last().filter(last -> last.through() >= version).isPresent());
  }

  /** A time after that of every epoch so far, and at or before that of every later one. */
  Instant moment() {
    long before = clock();
    await(() -> clock() > before);
    return Instant.ofEpochMilli(before + 1);
  }

  /** The time of a new epoch. */
  private long clock() {
    return (Long) ((List<?>) call("ALOHA.HOLD", "clock", "0")).get(1);
  }

  void apply(Resource resource) {
    cluster.apply(resource);
  }

  /** Kills a node with -9, and waits until the membership has noticed. */
  void kill(String node) {
    ClusterStatus before = awaitStatus(status -> status.node(node).isPresent());
    long pid = before.node(node).orElseThrow().pid();
    ProcessHandle.current()
        .children()
        .filter(child -> child.pid() == pid)
        .findFirst()
        .orElseThrow()
        .destroyForcibly();
    awaitStatus(status -> status.version() > before.version());
  }

  TestCluster awaitReady() {
    try {
      awaitStatus(ClusterStatus::ready);
      await(() -> frontEnd(1).probe().filter(ClusterStatus::ready).isPresent());
      return this;
    } catch (ConditionTimeoutException e) {
      String seen = frontEnd(0).probe() + " and " + frontEnd(1).probe();
      close();
      throw new AssertionError("the cluster is not ready; its front ends say " + seen, e);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  ClusterStatus awaitStatus(Predicate<ClusterStatus> wanted) {
    ClusterStatus[] seen = new ClusterStatus[1];
    await(
        () -> {
          seen[0] = frontEnd(0).probe().orElse(null);
          return seen[0] != null && wanted.test(seen[0]);
        });
    return seen[0];
  }

  /** Dead nodes are restarted only while a test waits here. */
  void await(Callable<Boolean> condition) {
    Awaitility.await()
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(30))
        .atMost(LIMIT)
        .until(
            () -> {
              cluster.tend();
              return condition.call();
            });
  }

  @Override
  public void info(String line) {
    System.out.println(line);
  }

  @Override
  public void warn(String line) {
    System.out.println(line);
  }

  @Override
  public void close() {
    try (ports) {
      cluster.close();
    }
  }
}
