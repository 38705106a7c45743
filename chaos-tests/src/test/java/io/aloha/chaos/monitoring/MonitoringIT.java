package io.aloha.chaos.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.aloha.chaos.process.FinishedProgram;
import io.aloha.chaos.process.LocalClusterRun;
import io.aloha.tools.client.FrontEndEndpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/** A real Prometheus scrapes a cluster, and is asked all that the rules and the dashboard ask. */
@Tag("programs")
class MonitoringIT {
  private static final Path ROOT = Path.of(System.getProperty("aloha.root")).normalize();
  private static final Path MONITORING = ROOT.resolve("manifests/monitoring");
  private static final Path RULES = MONITORING.resolve("alerts.yaml");
  private static final Path MANUAL = ROOT.resolve("docs/monitoring.md");

  /** The operator serves these, and HelmIT looks for them there. */
  private static final Set<String> OF_THE_OPERATOR =
      Set.of("aloha_backup_last_success_timestamp_seconds", "aloha_operator_leader");

  /** Metrics are the only words with an underscore, but for functions and labels' values. */
  private static final Pattern SELECTOR =
      Pattern.compile("(?<![\\w\"])(up|[a-z]+_\\w+)(?![\\w(])(\\{[^}]*})?");

  private static final int WRITES = 100;

  @TempDir static Path folder;
  private static LocalClusterRun cluster;
  private static PrometheusServer prometheus;

  @BeforeAll
  static void start() throws IOException {
    // With so small a young generation, scrapes alone make the collector run.
    cluster =
        new LocalClusterRun(
            folder.resolve("cluster"),
            LocalClusterRun.ONE_COPY
                + ", failureTimeout: 60s, jvmOptions: [-Xmn4m, -XX:TieredStopAtLevel=1]");
    cluster.start("--metrics", "--peer-tls=" + certificate());
    prometheus =
        new PrometheusServer(folder, RULES, cluster.data().resolve("metrics-targets.json"));
    try (Jedis jedis = cluster.connect()) {
      for (int write = 0; write < WRITES; write++) {
        jedis.incr("count");
      }
    }
    eventually().untilAsserted(() -> assertThat(prometheus.query("aloha_ready == 1")).hasSize(3));
  }

  @AfterAll
  static void stop() {
    cluster.close();
    if (prometheus != null) {
      prometheus.close();
    }
  }

  @Test
  void everySelectorOfTheRulesAndTheDashboardFindsASeries() throws IOException {
    Set<String> selectors = new TreeSet<>();
    for (String expression : expressions()) {
      prometheus.query(expression);
      SELECTOR
          .matcher(expression)
          .results()
          .filter(found -> !OF_THE_OPERATOR.contains(found.group(1)))
          .map(MatchResult::group)
          .forEach(selectors::add);
    }
    // These two are about Kubernetes.
    assertThat(selectors.remove("up{job=\"aloha-operator\"}")).isTrue();
    assertThat(selectors.remove("up{job=\"aloha\", namespace!=\"local\"}")).isTrue();
    assertThat(selectors).contains("aloha_stage_seconds_bucket{stage=\"sync\"}", "aloha_full");
    eventually().untilAsserted(() -> assertThat(unanswered(selectors)).isEmpty());
  }

  /** A selector may match while the join that it is part of does not. */
  @Test
  void everyPanelHasData() throws IOException {
    List<String> panels =
        panels().filter(query -> OF_THE_OPERATOR.stream().noneMatch(query::contains)).toList();
    assertThat(panels).isNotEmpty();
    eventually().untilAsserted(() -> assertThat(unanswered(panels)).isEmpty());
  }

  @Test
  void theFiguresAreThoseOfTheWork() {
    List<String> truths =
        List.of(
            "aloha_transactions_total{kind='write', outcome='ok'} == " + WRITES,
            "aloha_transaction_seconds_count{kind='write'} == " + WRITES,
            "aloha_epochs_total >= " + WRITES,
            "aloha_stage_seconds_count{stage='sync'} >= " + WRITES,
            "aloha_replicas_in_sync{partition='0'} == 1",
            "aloha_data_bytes > 0 < aloha_data_limit_bytes",
            "aloha_node_info{pod='bank-be-0-0', role='primary', partition='0'}",
            "(aloha_certificate_expiry_timestamp_seconds - time()) / 86400 > 89 <= 90");
    eventually().untilAsserted(() -> assertThat(unanswered(truths)).isEmpty());
  }

  @Test
  void aHealthyClusterFiresNoAlertAndLogsOnlyItsStart() throws IOException {
    eventually()
        .untilAsserted(
            () ->
                assertThat(prometheus.get("rules").findValuesAsText("health"))
                    .hasSameSizeAs(alerts())
                    .containsOnly("ok"));
    assertThat(prometheus.query("ALERTS{alertstate='firing'}")).isEmpty();
    List<String> lines = new ArrayList<>();
    try (Stream<Path> logs = Files.list(cluster.data().resolve("logs"))) {
      for (Path log : logs.toList()) {
        lines.addAll(Files.readAllLines(log));
      }
    }
    assertThat(lines).allMatch(line -> line.contains(" INFO ")).hasSizeLessThan(20);
    long version = FrontEndEndpoint.local(cluster.port()).probe().orElseThrow().version();
    assertThat(lines)
        .filteredOn(line -> line.matches(".* membership \\d+: .+"))
        .hasSize((int) version);
  }

  @Test
  void theManualListsExactlyTheMetricsAndTheAlerts() throws IOException {
    eventually()
        .untilAsserted(
            () -> {
              Set<String> served = new TreeSet<>(OF_THE_OPERATOR);
              for (JsonNode name : prometheus.get("label/__name__/values")) {
                served.add(name.asText().replaceFirst("_(bucket|count|sum)$", ""));
              }
              served.removeIf(name -> !name.startsWith("aloha_"));
              assertThat(inTheManual("aloha_\\w+")).isEqualTo(served);
            });
    assertThat(inTheManual("Aloha\\w+(?=` \\|)")).containsExactlyInAnyOrderElementsOf(alerts());
  }

  @Test
  void promtoolSeesEachRuleFireForItsCauseOnly() throws IOException {
    Path cases = MONITORING.resolve("alerts-test.yaml");
    FinishedProgram.run("promtool", "check", "rules", "--lint-fatal", RULES).succeeded();
    FinishedProgram.run("promtool", "test", "rules", cases).succeeded();
    assertThat(
            new YAMLMapper()
                .readTree(cases.toFile()).findParents("alertname").stream()
                    .filter(check -> !check.path("exp_alerts").isEmpty())
                    .map(check -> check.get("alertname").asText()))
        .containsAll(alerts());
  }

  @Test
  void thePrometheusRuleHoldsTheSameRules() throws IOException {
    YAMLMapper yaml = new YAMLMapper();
    assertThat(
            yaml.readTree(FinishedProgram.run(MONITORING.resolve("prometheus-rule")).succeeded())
                .get("spec"))
        .isEqualTo(yaml.readTree(RULES.toFile()));
  }

  private static List<String> unanswered(Iterable<String> queries) throws IOException {
    List<String> unanswered = new ArrayList<>();
    for (String query : queries) {
      if (prometheus.query(query).isEmpty()) {
        unanswered.add(query);
      }
    }
    return unanswered;
  }

  private static List<String> alerts() throws IOException {
    return new YAMLMapper().readTree(RULES.toFile()).findValuesAsText("alert");
  }

  private static List<String> expressions() throws IOException {
    return Stream.concat(
            new YAMLMapper().readTree(RULES.toFile()).findValuesAsText("expr").stream(), panels())
        .toList();
  }

  /** The dashboard's queries, as Grafana would send them. */
  private static Stream<String> panels() throws IOException {
    return new ObjectMapper()
        .readTree(MONITORING.resolve("dashboard.json").toFile()).findValuesAsText("expr").stream()
            .map(
                query ->
                    query
                        .replace("$namespace", "local")
                        .replace("$cluster", "bank")
                        .replace("$__rate_interval", "1m"));
  }

  private static Set<String> inTheManual(String name) throws IOException {
    return new TreeSet<>(
        Pattern.compile("(?<=`)" + name)
            .matcher(Files.readString(MANUAL))
            .results()
            .map(MatchResult::group)
            .toList());
  }

  private static Path certificate() throws IOException {
    Path tls = Files.createDirectory(folder.resolve("tls"));
    String script =
        """
        openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 90 \
          -subj /CN=aloha -keyout tls.key -out tls.crt
        cp tls.crt ca.crt
        """;
    FinishedProgram.run(new ProcessBuilder("sh", "-ec", script).directory(tls.toFile()))
        .succeeded();
    return tls;
  }

  private static ConditionFactory eventually() {
    return Awaitility.await()
        .atMost(Duration.ofMinutes(2))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(500))
        .ignoreExceptionsInstanceOf(IOException.class);
  }
}
