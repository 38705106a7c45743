package io.aloha.bench.server;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import redis.clients.jedis.Jedis;

/** A database that speaks Redis's protocol, and has the function {@code increment}. */
public interface RespDatabase extends BenchDatabase {
  /** The ports for clients, on loopback. */
  List<Integer> ports();

  /** The certificate to trust, if clients must use TLS. */
  Optional<Path> authority();

  /** The processes that hold a copy of the data. */
  List<Long> replicas();

  default Jedis connect() {
    return LoopbackConnections.connect(ports().get(0), authority());
  }
}
