package io.aloha.bench.server;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.BenchWaits;
import io.aloha.bench.process.BenchWorkspace;
import io.aloha.bench.process.ChildProgram;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisException;

/** Redis with one replica, both with {@code appendfsync always}. */
public final class RedisDatabase implements RespDatabase {
  private static final String LIBRARY =
      """
      #!lua name=bench
      redis.register_function('increment', function(keys)
        local sum = 0
        for i = 1, #keys do sum = sum + redis.call('INCR', keys[i]) end
        return sum
      end)
      """;

  private final BenchWorkspace workspace;
  private final int port;
  private final ChildProgram primary;
  private final ChildProgram replica;

  /** Listens on the port and the one after it. */
  public RedisDatabase(BenchWorkspace workspace, int port) {
    this.workspace = workspace;
    this.port = port;
    primary = start(workspace, "primary", port, List.of());
    BenchWaits.await("Redis", () -> answers("role:master"));
    replica =
        start(
            workspace,
            "replica",
            port + 1,
            List.of("--replicaof", LoopbackConnections.HOST, "" + port));
    BenchWaits.await(
        "Redis's replica",
        () -> {
          replica.requireAlive();
          return answers("state=online");
        });
    try (Jedis jedis = connect()) {
      jedis.functionLoad(LIBRARY);
    }
  }

  private static ChildProgram start(
      BenchWorkspace workspace, String name, int port, List<String> more) {
    List<String> command =
        new ArrayList<>(List.of("redis-server", "--bind", LoopbackConnections.HOST));
    command.addAll(List.of("--port", "" + port, "--save", "", "--dbfilename", name + ".rdb"));
    command.addAll(List.of("--appendonly", "yes", "--appendfsync", "always"));
    command.addAll(List.of("--appenddirname", name, "--repl-diskless-sync-delay", "0"));
    // A replica that is dropped for lagging would cost Redis a full copy.
    command.addAll(List.of("--client-output-buffer-limit", "replica", "0", "0", "0"));
    // Nor may a pause, while another server has its turn, look like a lost link.
    command.addAll(List.of("--repl-timeout", "86400"));
    command.addAll(more);
    return workspace.start("redis-" + name, command);
  }

  private boolean answers(String expected) {
    primary.requireAlive();
    try (Jedis jedis = connect()) {
      return jedis.info("replication").contains(expected);
    } catch (JedisException notYet) {
      return false;
    }
  }

  private String info(String field) {
    try (Jedis jedis = connect()) {
      return jedis
          .info()
          .lines()
          .filter(line -> line.startsWith(field + ":"))
          .map(line -> line.substring(field.length() + 1))
          .findFirst()
          .orElse("");
    }
  }

  @Override
  public BenchWorkspace workspace() {
    return workspace;
  }

  @Override
  public String version() {
    return "Redis " + info("redis_version");
  }

  @Override
  public Map<String, Long> processes() {
    return new TreeMap<>(Map.of("primary", primary.pid(), "replica", replica.pid()));
  }

  /** Also lets the replica catch up, so that its backlog does not burden the next measurement. */
  @Override
  public void requireIntact() {
    primary.requireAlive();
    replica.requireAlive();
    try (Jedis jedis = connect()) {
      jedis.set("caught-up", "");
      if (jedis.waitReplicas(1, BenchWaits.LIMIT.toMillis() / 2) != 1
          || !info("sync_full").equals("1")) {
        throw new BenchException("Redis lost its replica");
      }
    }
  }

  @Override
  public List<Integer> ports() {
    return List.of(port);
  }

  @Override
  public Optional<Path> authority() {
    return Optional.empty();
  }

  @Override
  public List<Long> replicas() {
    return List.of(primary.pid(), replica.pid());
  }
}
