package io.aloha.chaos.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.chaos.simulator.actor.ProcedureJarBuilder;
import io.aloha.procedure.Call;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;
import io.aloha.tools.client.StatusReply;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

/** Two replicas that a user's procedure has made differ, and the commands that settle it. */
@Tag("slow")
class DivergenceIT extends LocalClusterTestBase {
  /** Breaks the rule that a procedure gives the same result on every replica. */
  public static final class WriteProcessId implements Procedure {
    @Override
    public String name() {
      return "write_pid";
    }

    @Override
    public Reply run(Call call) {
      call.set(call.keys().get(0), ProcessHandle.current().pid());
      return Reply.of(0);
    }
  }

  @Test
  void differenceShowsInStatusAndMetricsUntilAPersonKeepsOneSide() throws IOException {
    Path jar = Files.write(folder.resolve("pid.jar"), ProcedureJarBuilder.of(WriteProcessId.class));
    LocalClusterRun cluster =
        cluster(LocalClusterRun.TWO_COPIES + ", failureTimeout: 20s")
            .start("--metrics", "--procedures=" + jar);
    String primary = cluster.awaitStatus(StatusReply::ready).primary(0).name();
    awaitMetric(cluster, "aloha_diverged_replicas 0.0");
    try (Jedis jedis = cluster.connect()) {
      jedis.fcall("write_pid", List.of("pid"), List.of());
      StatusReply status = cluster.awaitStatus(now -> states(now).equals(List.of("disputed")));
      String disputed = status.divergences().get(0).node();
      assertThat(disputed).isNotEqualTo(primary);
      assertThat(status.ready()).isFalse();
      assertThat(FinishedProgram.aloha("status", "--port", cluster.port()).succeeded())
          .contains("Divergence (disputed): the data of " + disputed, "aloha keep");
      awaitMetric(cluster, "aloha_diverged_replicas 1.0");
      assertThat(get(cluster, "/status")).contains("\"state\":\"disputed\"");
      jedis.set("meanwhile", "written");

      assertThat(
              FinishedProgram.aloha("keep", "nobody", "--port", cluster.port()).failedWithOneLine())
          .contains("nobody");
      cluster
          .await()
          .untilAsserted(
              () ->
                  assertThat(
                          FinishedProgram.aloha("keep", disputed, "--port", cluster.port())
                              .succeeded())
                      .contains("replaces the data of " + primary, "Nothing has been changed"));
      assertThat(jedis.get("pid")).isEqualTo(pid(status, primary));

      FinishedProgram.aloha("keep", disputed, "--force", "--port", cluster.port()).succeeded();
      cluster.awaitStatus(now -> now.ready() && states(now).equals(List.of("repaired")));
      awaitMetric(cluster, "aloha_diverged_replicas 0.0");

      // The replica that was overwritten now answers alone, with the data of the one that was kept.
      ProcessHandle kept = cluster.process(disputed);
      kept.destroyForcibly();
      cluster.awaitStatus(now -> now.primary(0).name().equals(primary));
      assertThat(jedis.mget("pid", "meanwhile")).containsExactly(pid(status, disputed), "written");
    }
  }

  private static List<String> states(StatusReply status) {
    return status.divergences().stream().map(StatusReply.DivergedReplica::state).toList();
  }

  private static String pid(StatusReply status, String node) {
    return String.valueOf(status.node(node).orElseThrow().pid());
  }

  private static void awaitMetric(LocalClusterRun cluster, String line) {
    cluster
        .await()
        .untilAsserted(() -> assertThat(get(cluster, "/metrics").lines()).contains(line));
  }

  /** Asks the epoch manager's health port, at the address that Prometheus would find. */
  private static String get(LocalClusterRun cluster, String path) throws IOException {
    Path targets = cluster.data().resolve("metrics-targets.json");
    for (JsonNode group : new ObjectMapper().readTree(targets.toFile())) {
      if (group.at("/labels/pod").asText().equals("bank-em-0")) {
        URI address = URI.create("http://" + group.at("/targets/0").asText() + path);
        try (InputStream body = address.toURL().openStream()) {
          return new String(body.readAllBytes(), UTF_8);
        }
      }
    }
    throw new AssertionError(targets + " lists no epoch manager");
  }
}
