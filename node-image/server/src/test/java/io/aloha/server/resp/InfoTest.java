package io.aloha.server.resp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.resps.Slowlog;

/** INFO and SLOWLOG, as a Redis library reads them. */
class InfoTest extends RespServerFixture {
  private static final String THRESHOLD = "slowlog-log-slower-than";

  private Wire wire;
  @AutoClose private Jedis jedis;

  @BeforeEach
  void open() throws IOException {
    wire = start("sesame", 1L << 30).send("AUTH sesame\r\n").expect("+OK\r\n");
    jedis =
        new Jedis(
            new HostAndPort("127.0.0.1", port),
            DefaultJedisClientConfig.builder()
                .serverDefaultProtocol()
                .clientSetInfoConfig(ClientSetInfoConfig.DISABLED)
                .timeoutMillis(60_000)
                .password("sesame")
                .build());
  }

  @Test
  void infoCountsWhatWasDone() throws IOException {
    jedis.configResetStat();
    String request =
        command("MSET", "a", "1", "b", "x".repeat(1 << 20)) + "EXPIRE a 9999\r\nGET a\r\nGET a\r\n";
    wire.send(request).expect("+OK\r\n:1\r\n" + bulk("1") + bulk("1"));
    Map<String, String> stats = info("stats");
    assertThat(stats)
        .containsEntry("total_commands_processed", "5")
        .containsEntry(
            "total_net_input_bytes", "" + (request.length() + command("INFO", "stats").length()))
        .containsEntry("total_net_output_bytes", "28")
        .doesNotContainKey("redis_version");
    Map<String, String> all = await().until(() -> info("all"), seen -> seen.containsKey("db0"));
    assertThat(all)
        .containsEntry("db0", "keys=2,expires=1")
        .containsEntry("connected_clients", "2")
        .containsEntry("tcp_port", "" + port)
        .containsEntry("process_id", "" + ProcessHandle.current().pid());
    assertThat(all.get("cmdstat_get"))
        .matches("calls=2,usec=[1-9]\\d*,usec_per_call=\\d+\\.\\d\\d");
    assertThat(Long.parseLong(all.get("used_memory"))).isGreaterThan(1 << 20);
    assertThat(all.get("used_memory_human")).matches("\\d+\\.\\d\\dM");
    assertThat(Double.parseDouble(all.get("used_cpu_user"))).isPositive();
  }

  @Test
  void infoAnswersWhileThePartitionsDoNotAndAsksThemOnlyOnce() {
    database.holding = true;
    for (int i = 0; i < 3; i++) {
      assertThat(info("default"))
          .containsKey("redis_version")
          .doesNotContainKeys("used_memory", "cmdstat_info");
    }
    assertThat(database.submitted).isEqualTo(1);
    database.holding = false;
    await().until(() -> info("memory").containsKey("used_memory"));
  }

  @Test
  void infoInABlockKeepsItsPlace() throws IOException {
    wire.send("MULTI\r\nINFO keyspace\r\nINCR a\r\nEXEC\r\n")
        .expect("+OK\r\n+QUEUED\r\n+QUEUED\r\n*2\r\n" + bulk("# Keyspace\r\n") + ":1\r\n");
  }

  @Test
  void slowLogHasTheTimeThatACommandWaited() throws IOException {
    jedis.configSet(THRESHOLD, "50000");
    database.holding = true;
    wire.send("CLIENT SETNAME teller\r\nINCR slow\r\n").expect("+OK\r\n");
    await().until(() -> database.submitted == 1);
    Instant due = Instant.now().plusMillis(60);
    await().until(() -> Instant.now().isAfter(due));
    database.holding = false;
    flush();
    wire.expect(":1\r\n");
    Slowlog entry =
        jedis.slowlogGet().stream()
            .filter(it -> it.getArgs().equals(List.of("INCR", "slow")))
            .findFirst()
            .orElseThrow();
    assertThat(entry.getExecutionTime()).isGreaterThan(50_000);
    assertThat(entry.getClientName()).isEqualTo("teller");
    assertThat(entry.getClientIpPort().getPort()).isEqualTo(wire.socket().getLocalPort());
    assertThat(entry.getTimeStamp())
        .isBetween(due.getEpochSecond(), Instant.now().getEpochSecond());
    jedis.configSet(THRESHOLD, "600000000");
    jedis.slowlogReset();
    jedis.incr("fast");
    assertThat(jedis.slowlogLen()).isZero();
  }

  @Test
  void slowLogIsBoundedAndHoldsNoPassword() throws IOException {
    jedis.configSet(Map.of(THRESHOLD, "0", "slowlog-max-len", "3"));
    jedis.set("a", "x".repeat(200));
    jedis.mget(IntStream.range(0, 40).mapToObj(i -> "k" + i).toArray(String[]::new));
    wire.send(
            "AUTH sesame\r\nHELLO 2 AUTH default sesame\r\nAUHT sesame\r\nCONFIG SET requirepass sesame\r\nQUIT\r\n")
        .untilClosed();
    assertThat(jedis.slowlogGet(-1))
        .map(Slowlog::getArgs)
        .satisfiesExactly(
            words -> assertThat(words).containsExactly("QUIT"),
            words -> assertThat(words).hasSize(32).endsWith("k29", "... (10 more arguments)"),
            words ->
                assertThat(words)
                    .containsExactly("SET", "a", "x".repeat(128) + "... (72 more bytes)"));
  }

  @Test
  void configSetChangesAllOrNothing() {
    assertThatThrownBy(() -> jedis.configSet(THRESHOLD, "5", "slowlog-max-len", "99999"))
        .hasMessageContaining("between 0 and 4096");
    assertThatThrownBy(() -> jedis.configSet(THRESHOLD, "5", "appendonly", "no"))
        .hasMessageContaining("immutable");
    assertThatThrownBy(() -> jedis.configSet(THRESHOLD, "soon")).hasMessageContaining("integer");
    assertThat(jedis.configGet("slowlog-*"))
        .isEqualTo(Map.of(THRESHOLD, "10000", "slowlog-max-len", "128"));
  }

  private Map<String, String> info(String section) {
    return jedis
        .info(section)
        .lines()
        .filter(line -> line.contains(":"))
        .map(line -> line.split(":", 2))
        .collect(Collectors.toMap(field -> field[0], field -> field[1]));
  }
}
