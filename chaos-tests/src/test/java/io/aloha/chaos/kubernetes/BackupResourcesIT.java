package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.chaos.backup.S3Server;
import io.aloha.cluster.membership.Member;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Response;
import redis.clients.jedis.Transaction;

/** Backups and restores as resources, against a real S3 server. */
@Tag("kubernetes")
@Tag("long")
class BackupResourcesIT {
  @RegisterExtension static final TestNamespace KUBE = new TestNamespace();

  private static final ClusterHandle BANK =
      new ClusterHandle(KUBE, "the-longest-name-that-a-cluster-may-have");
  private static final String[] ACCOUNTS =
      IntStream.range(0, 1_000).mapToObj(i -> "account:" + i).toArray(String[]::new);
  private static final long OPENING_BALANCE = 100;

  private static S3Server s3;

  @BeforeAll
  static void startS3(@TempDir Path folder) {
    s3 = S3Server.start(folder, TestNamespace.inside(), TestNamespace.HUB, 9000);
    KUBE.ctl(
        "create",
        "secret",
        "generic",
        "s3",
        "--from-literal=AWS_ACCESS_KEY_ID=" + S3Server.ACCESS_KEY,
        "--from-literal=AWS_SECRET_ACCESS_KEY=" + S3Server.SECRET_KEY);
  }

  @AfterAll
  static void stopS3() {
    if (s3 != null) {
      s3.close();
    }
  }

  @Test
  void dataComesBackFromABackupAndFromTheArchive() throws IOException {
    BANK.apply(spec(2, 1, ""));
    BANK.awaitReady();
    BANK.talk(
        jedis ->
            jedis.mset(
                Stream.of(ACCOUNTS)
                    .flatMap(key -> Stream.of(key, "" + OPENING_BALANCE))
                    .toArray(String[]::new)));
    List<Member> members = BANK.membership().orElseThrow().members();
    long acknowledged = backUpDuringTransfers();
    assertThat(BANK.membership().orElseThrow().members()).isEqualTo(members);
    AlohaBackupStatus backup = backups().get(0).getStatus();
    assertThat(backup.keys()).isEqualTo(ACCOUNTS.length + 1);
    awaitMetric(Instant.parse(backup.time()));

    destroy();
    restoreDamagedAndThenMended(backup);
    assertThat(BANK.membership().orElseThrow().partitions()).isEqualTo(3);
    assertThat(balances().stream().mapToLong(Long::parseLong).sum())
        .isEqualTo(ACCOUNTS.length * OPENING_BALANCE);
    assertThat(Long.parseLong(BANK.redis().cli("GET", "transfers")))
        .isGreaterThanOrEqualTo(acknowledged);
    assertThat(Long.parseLong(BANK.redis().cli("ALOHA.VERSION"))).isGreaterThan(backup.version());

    BANK.edit("{backup: {continuous: true, schedule: '* * * * *', retention: 1}}");
    BANK.awaitCondition("Archiving", "CaughtUp");
    awaitRetention();
    BANK.edit("{backup: {schedule: null}}");
    BANK.redis().cli("INCRBY", ACCOUNTS[0], "7");
    List<String> beforeTheFlush = balances();
    Instant moment = Instant.now();
    KUBE.plugin("cli", BANK.name(), "--admin", "FLUSHALL").orFail();
    eventually().until(() -> archivedThrough().filter(moment::isBefore).isPresent());

    destroy();
    BANK.apply(spec(1, 1, "restore: {from: %s, time: '%s'}".formatted(location(), moment)));
    BANK.awaitReady();
    assertThat(balances()).isEqualTo(beforeTheFlush);
    assertThat(s3.file("bank/backups/" + backup.storedAs() + "/manifest")).exists();
  }

  /** Gives how many transfers had been acknowledged when the backup began. */
  private static long backUpDuringTransfers() {
    AtomicLong count = new AtomicLong();
    AtomicBoolean stop = new AtomicBoolean();
    CompletableFuture<Void> transfers =
        CompletableFuture.runAsync(
            () ->
                BANK.talk(
                    jedis -> {
                      while (!stop.get()) {
                        Transaction transfer = jedis.multi();
                        transfer.decrBy(
                            ACCOUNTS[ThreadLocalRandom.current().nextInt(ACCOUNTS.length)], 3);
                        transfer.incrBy(
                            ACCOUNTS[ThreadLocalRandom.current().nextInt(ACCOUNTS.length)], 3);
                        Response<Long> number = transfer.incr("transfers");
                        transfer.exec();
                        count.set(number.get());
                      }
                      return null;
                    }));
    try {
      long acknowledged =
          eventually().failFast(transfers::isDone).until(count::get, done -> done > 100);
      assertThat(KUBE.plugin("backup", BANK.name(), "--name=" + "b".repeat(190)).orFail())
          .contains("Complete: ");
      return acknowledged;
    } finally {
      stop.set(true);
      transfers.join();
    }
  }

  private static void restoreDamagedAndThenMended(AlohaBackupStatus backup) throws IOException {
    Path file;
    try (Stream<Path> files = Files.walk(s3.file("bank/backups/" + backup.storedAs()))) {
      file = files.filter(found -> found.toString().endsWith(".keys")).findFirst().orElseThrow();
    }
    byte[] sound = Files.readAllBytes(file);
    byte[] damaged = sound.clone();
    damaged[damaged.length / 2] ^= 1;
    Files.write(file, damaged);
    BANK.apply(spec(3, 1, "restore: {backup: " + backups().get(0).getMetadata().getName() + "}"));
    assertThat(BANK.awaitReason("RestoreFailed").getMessage())
        .contains("Altered", file.getFileName().toString());
    assertThatThrownBy(BackupResourcesIT::balances).hasMessageStartingWith("LOADING");

    Files.write(file, sound);
    KUBE.ctl("delete", "job", BANK.name() + "-restore");
    BANK.awaitReady();
    eventually()
        .untilAsserted(
            () ->
                assertThat(BANK.awaitCondition("Restored", "Complete").getMessage())
                    .contains(backup.storedAs()));
  }

  /** The first scheduled backup pushes out the archiver's own, or the other way round. */
  private static void awaitRetention() {
    eventually()
        .untilAsserted(
            () -> {
              assertThat(backups())
                  .anyMatch(backup -> backup.getMetadata().getName().contains("-scheduled-"));
              assertThat(
                      KUBE.attempt(
                              "",
                              "get",
                              "job",
                              BANK.name() + "-prune",
                              "-o",
                              "jsonpath={.status.succeeded}")
                          .output())
                  .isEqualTo("1");
              try (Stream<Path> stored = Files.list(s3.file("bank/backups"))) {
                assertThat(stored.filter(folder -> Files.exists(folder.resolve("manifest"))))
                    .as("the manual one and one more")
                    .hasSize(2);
              }
            });
  }

  private static void awaitMetric(Instant time) {
    String operator =
        KUBE.client()
            .pods()
            .inNamespace("aloha-system")
            .list()
            .getItems()
            .get(0)
            .getMetadata()
            .getName();
    eventually()
        .untilAsserted(
            () ->
                assertThat(
                        KUBE.ctl(
                                "get",
                                "--raw=/api/v1/namespaces/aloha-system/pods/"
                                    + operator
                                    + ":8080/proxy/q/metrics")
                            .lines()
                            .filter(
                                line ->
                                    line.startsWith("aloha_backup_last_success_timestamp_seconds")
                                        && line.contains(KUBE.namespace))
                            .map(
                                line ->
                                    Double.valueOf(line.substring(line.lastIndexOf(' ') + 1))
                                        .longValue()))
                    .containsExactly(time.getEpochSecond()));
  }

  private static Optional<Instant> archivedThrough() {
    return Pattern.compile("\"event\":\"archive\".*\"time\":\"([^\"]+)\"")
        .matcher(KUBE.ctl("logs", "deployment/" + BANK.name() + "-archive"))
        .results()
        .map(line -> Instant.parse(line.group(1)))
        .max(Comparator.naturalOrder());
  }

  private static void destroy() {
    BANK.delete();
    KUBE.ctl("delete", "pvc", "--selector=aloha.io/cluster=" + BANK.name());
  }

  private static List<String> balances() {
    return BANK.talk(jedis -> jedis.mget(ACCOUNTS));
  }

  private static List<AlohaBackup> backups() {
    return KUBE.client().resources(AlohaBackup.class).list().getItems();
  }

  private static String spec(int partitions, int replicas, String more) {
    return """
    {%s, %s, frontends: {replicas: 1}, epochManagers: {replicas: 1},
     backends: {partitions: %d, replicas: %d}, backup: {to: %s}, %s}\
    """
        .formatted(
            ClusterHandle.CHEAP, ClusterHandle.PATIENT, partitions, replicas, location(), more);
  }

  private static String location() {
    return "{s3: {bucket: %s, prefix: bank, endpoint: '%s', region: %s, credentialsSecret: s3}}"
        .formatted(S3Server.BUCKET, s3.endpoint(), S3Server.REGION);
  }
}
