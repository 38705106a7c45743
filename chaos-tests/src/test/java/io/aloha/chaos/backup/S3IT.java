package io.aloha.chaos.backup;

import static io.aloha.chaos.backup.BackupTestCluster.shape;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.chaos.process.FinishedProgram;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/** The tools as the operator runs them: small processes that print JSON, against an S3 server. */
@Tag("long")
class S3IT {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final ReservedPorts PORTS = new ReservedPorts();
  private static final int S3_PORT = PORTS.anyRun(1);

  @TempDir static Path buckets;
  private static S3Server s3;

  @TempDir Path folder;

  @BeforeAll
  static void startServer() {
    s3 = S3Server.start(buckets, List.of(), FrontEndEndpoint.LOOPBACK, S3_PORT);
  }

  @AfterAll
  static void stopServer() {
    s3.close();
    PORTS.close();
  }

  @Test
  void anArchiveOutlastsAnOutageAndRestoresToJustBeforeAFlushAll() throws IOException {
    String location = "s3://backups/a prefix/";
    int health = PORTS.anyRun(1);
    Instant beforeTheFlush;
    try (BackupTestCluster old = BackupTestCluster.start(folder.resolve("old"), shape(2, 1))) {
      old.call("MSET", "a", "1", "b", "2", "c", "3");
      Process archiver =
          tool(
                  "archive",
                  port(old),
                  "--to=" + location,
                  "--health-port=" + health,
                  "--stalled-after=2")
              .redirectErrorStream(true)
              .redirectOutput(folder.resolve("archiver.log").toFile())
              .start();
      try {
        old.await(() -> readiness(health) == 200);
        s3.close();
        old.call("SET", "a", "written in the outage");
        old.await(() -> readiness(health) == 503 && status(health).toString().contains("cannot"));
        startServer();
        old.call("DEL", "c");
        beforeTheFlush = old.moment();
        old.call("FLUSHALL");
        long version = (Long) old.call("ALOHA.VERSION");
        old.await(() -> status(health).path("version").asLong() >= version);
        old.await(() -> readiness(health) == 200);
      } finally {
        archiver.destroyForcibly().onExit().join();
      }
    }
    try (BackupTestCluster cluster =
        BackupTestCluster.awaitingRestore(folder.resolve("new"), shape(3, 1))) {
      String from = "--from=" + location;
      assertThat(
              refusal(
                  "OutsideArchive", "restore", port(cluster), from, "--time=2001-01-01T00:00:00Z"))
          .contains("covers the times after");
      succeed("restore", port(cluster), from, "--time=" + beforeTheFlush);
      try (Jedis jedis = cluster.awaitReady().connect()) {
        assertThat(jedis.mget("a", "b", "c")).containsExactly("written in the outage", "2", null);
      }
      JsonNode again = succeed(port(cluster), "--to=" + location, "--name=again");
      assertThat(s3.file("a prefix/archive/" + again.path("history").asText())).doesNotExist();
      assertThat(succeed("prune", from, "--keep=1").path("deleted").get(0).asText())
          .startsWith("base-");
      assertThat(files("a prefix", "")).allMatch(file -> file.toString().contains("/again/"));
    }
  }

  @Test
  void aBadBackupIsNamedAndLeavesTheClusterClosedUntilASoundOneIsLoaded() throws IOException {
    String from = "--from=s3://backups/bad";
    FillerKeys fillerKeys = new FillerKeys(10);
    try (BackupTestCluster old = BackupTestCluster.start(folder.resolve("old"), shape(2, 1));
        Jedis jedis = old.connect()) {
      fillerKeys.write(jedis);
      Object[] take = {port(old), "--to=s3://backups/bad", "--name=one", "--keep-existing"};
      JsonNode taken = succeed(take);
      assertThat(taken.path("keys").asInt()).isEqualTo(fillerKeys.keys());
      jedis.set("later", "1");
      assertThat(succeed(take)).isEqualTo(taken);
    }
    Path last = files("bad", ".keys").get(1);
    String sound = Files.readString(last, ISO_8859_1);
    try (BackupTestCluster cluster =
        BackupTestCluster.awaitingRestore(folder.resolve("new"), shape(1, 1))) {
      Files.writeString(last, sound.replace("filler", "Filler"), ISO_8859_1);
      assertThat(refusal("Altered", "restore", port(cluster), from)).contains("000002.keys");
      assertThatThrownBy(() -> cluster.call("DBSIZE")).hasMessageStartingWith("LOADING");
      assertThat(cluster.awaitStatus(status -> true).ready()).isFalse();
      Files.writeString(last, sound.substring(0, 1_000), ISO_8859_1);
      assertThat(refusal("Truncated", "verify", from)).contains("000002.keys is truncated");
      Files.delete(last);
      assertThat(refusal("Missing", "verify", from)).contains("000002.keys is missing");
      Files.writeString(last, sound, ISO_8859_1);
      assertThat(succeed("restore", port(cluster), from).has("skipped")).isFalse();
      try (Jedis jedis = cluster.awaitReady().connect()) {
        fillerKeys.check(jedis);
      }
    }
  }

  @Test
  void wrongCredentialsAndAWrongBucketAreFinal() throws IOException {
    ProcessBuilder wrong = tool("verify", "--from=s3://backups/any");
    wrong.environment().put("AWS_SECRET_ACCESS_KEY", "not-the-secret");
    assertThat(refusal("AccessDenied", wrong))
        .contains("refused the credentials")
        .doesNotContain("not-the-secret");
    assertThat(refusal("BadLocation", "verify", "--from=s3://other/any"))
        .contains("the bucket other does not exist");
  }

  private static String port(BackupTestCluster cluster) {
    return "--port=" + cluster.frontEnd(0).port();
  }

  private ProcessBuilder tool(Object... arguments) {
    List<String> command = FinishedProgram.alohaCommand("backup");
    command.addAll(1, List.of("-Xmx64m", "-XX:+UseSerialGC"));
    command.addAll(FinishedProgram.command(arguments));
    command.addAll(List.of("--s3-endpoint=" + s3.endpoint(), "--json", "--patience=120"));
    command.add("--result-file=" + folder.resolve("result"));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeIf(name -> name.startsWith("AWS_"));
    builder.environment().putAll(s3.environment());
    return builder;
  }

  private JsonNode succeed(Object... arguments) throws IOException {
    JsonNode result = result(FinishedProgram.run(tool(arguments)).succeeded());
    assertThat(result.path("event").asText()).isEqualTo("done");
    return result;
  }

  private String refusal(String reason, Object... arguments) throws IOException {
    return refusal(reason, tool(arguments));
  }

  private String refusal(String reason, ProcessBuilder tool) throws IOException {
    FinishedProgram run = FinishedProgram.run(tool);
    assertThat(run.exitCode()).as(run.output() + run.error()).isEqualTo(4);
    JsonNode result = result(run.output());
    assertThat(result.path("reason").asText()).as(run.error()).isEqualTo(reason);
    return result.path("message").asText();
  }

  private JsonNode result(String output) throws IOException {
    String kept = Files.readString(folder.resolve("result"));
    assertThat(output).endsWith(kept);
    return JSON.readTree(kept);
  }

  private static List<Path> files(String prefix, String ending) throws IOException {
    try (Stream<Path> all = Files.walk(s3.file(prefix))) {
      return all.filter(file -> Files.isRegularFile(file) && file.toString().endsWith(ending))
          .sorted()
          .toList();
    }
  }

  private static int readiness(int port) {
    try {
      return get(port, "/ready").getResponseCode();
    } catch (IOException notListeningYet) {
      return 0;
    }
  }

  private static JsonNode status(int port) throws IOException {
    return JSON.readTree(get(port, "/status").getInputStream());
  }

  private static HttpURLConnection get(int port, String path) throws IOException {
    URI address = URI.create("http://" + FrontEndEndpoint.LOOPBACK + ":" + port + path);
    return (HttpURLConnection) address.toURL().openConnection();
  }
}
