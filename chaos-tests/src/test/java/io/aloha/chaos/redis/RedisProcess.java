package io.aloha.chaos.redis;

import java.io.IOException;
import java.net.ConnectException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.Awaitility;

/** An empty {@code redis-server} on loopback, with ALOHA's one database and its longest value. */
final class RedisProcess implements AutoCloseable {
  private final Process process;

  /** Returns once it accepts connections. */
  RedisProcess(int port, Path folder) throws IOException {
    List<String> command = new ArrayList<>(List.of("redis-server", "--save", "", "--port"));
    command.add(Integer.toString(port));
    command.addAll(List.of("--bind 127.0.0.1 --databases 1 --proto-max-bulk-len 32mb".split(" ")));
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("redis.log").toFile())
            .start();
    try {
      Awaitility.await()
          .pollInterval(Duration.ofMillis(5))
          .atMost(Duration.ofMinutes(2))
          .failFast("redis-server has ended", () -> !process.isAlive())
          .ignoreException(ConnectException.class)
          .untilAsserted(() -> new RawRespClient(port).close());
    } catch (RuntimeException failed) {
      close();
      throw failed;
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
