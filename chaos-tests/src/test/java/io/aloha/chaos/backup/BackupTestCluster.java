package io.aloha.chaos.backup;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.process.QuickJvmStart;
import io.aloha.engine.host.EventLog;
import io.aloha.tools.backup.Archiver;
import io.aloha.tools.backup.BackupTaker;
import io.aloha.tools.backup.ProgressListener;
import io.aloha.tools.backup.RestoreSource;
import io.aloha.tools.backup.Restorer;
import io.aloha.tools.backup.RetryPolicy;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.backup.stored.BackupManifest;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import io.aloha.tools.local.LocalCluster;
import io.aloha.tools.local.LocalResource;
import io.aloha.tools.local.ReservedPorts;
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
final class BackupTestCluster implements AutoCloseable, EventLog {
  static final Duration LIMIT = Duration.ofMinutes(3);
  static final ProgressListener NOTES = ProgressListener.ofNotes(System.out::println);

  private final ReservedPorts ports = new ReservedPorts();
  private final int port = ports.anyRun(2);
  private final LocalCluster cluster;

  private BackupTestCluster(Path data, LocalResource resource, boolean inProcess, boolean restore) {
    LocalCluster.Site site = new LocalCluster.Site(data, port, inProcess, List.of(), restore);
    cluster = LocalCluster.open(resource, site, this);
  }

  /** Two front ends, and as little else as will do. Its history is short, so holds must work. */
  static LocalResource shape(int partitions, int replicas) {
    LocalResource resource = LocalResource.named("bank");
    resource.spec().backends.partitions = partitions;
    resource.spec().backends.replicas = replicas;
    resource.spec().epochManagers.replicas = 1;
    resource.spec().history.retention = "0s";
    return resource;
  }

  static BackupTestCluster launch(Path data, LocalResource resource) {
    return new BackupTestCluster(data, resource, true, false);
  }

  static BackupTestCluster start(Path data, LocalResource resource) {
    return launch(data, resource).awaitReady();
  }

  static BackupTestCluster startProcesses(Path data, LocalResource resource) {
    resource.spec().jvmOptions = QuickJvmStart.options();
    return new BackupTestCluster(data, resource, false, false).awaitReady();
  }

  static BackupTestCluster awaitingRestore(Path data, LocalResource resource) {
    return new BackupTestCluster(data, resource, true, true);
  }

  static BackupTestCluster restored(Path data, LocalResource resource, RestoreSource source) {
    BackupTestCluster restored = awaitingRestore(data, resource);
    try {
      assertThat(Restorer.into(restored.frontEnd(0), source, new RetryPolicy(LIMIT, NOTES)))
          .isPresent();
    } catch (RuntimeException | AssertionError e) {
      restored.close();
      throw e;
    }
    return restored.awaitReady();
  }

  FrontEndEndpoint frontEnd(int index) {
    return FrontEndEndpoint.local(port + index);
  }

  Jedis connect() {
    return frontEnd(0).connect(LIMIT);
  }

  Object call(String command, String... arguments) {
    try (Jedis jedis = connect()) {
      return jedis.sendCommand(() -> command.getBytes(StandardCharsets.UTF_8), arguments);
    }
  }

  BackupManifest backUp(BackupLocation location, String name, ProgressListener progress) {
    return new BackupTaker(frontEnd(1), location, new RetryPolicy(LIMIT, progress))
        .take(name, false);
  }

  /** Returns once the archive has its base. */
  Archiver archive(BackupLocation location) {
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

  void apply(LocalResource resource) {
    cluster.apply(resource);
  }

  /** Kills a node with -9, and waits until the membership has noticed. */
  void kill(String node) {
    StatusReply before = awaitStatus(status -> status.node(node).isPresent());
    long pid = before.node(node).orElseThrow().pid();
    ProcessHandle.current()
        .children()
        .filter(child -> child.pid() == pid)
        .findFirst()
        .orElseThrow()
        .destroyForcibly();
    awaitStatus(status -> status.version() > before.version());
  }

  BackupTestCluster awaitReady() {
    try {
      awaitStatus(StatusReply::ready);
      await(() -> frontEnd(1).probe().filter(StatusReply::ready).isPresent());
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

  StatusReply awaitStatus(Predicate<StatusReply> wanted) {
    StatusReply[] seen = new StatusReply[1];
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
              cluster.supervise();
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
