package io.aloha.chaos.redis;

import io.aloha.engine.host.EventLog;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import io.aloha.tools.local.LocalCluster;
import io.aloha.tools.local.LocalResource;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.awaitility.Awaitility;

/** Three partitions of two replicas and two front ends, all in the test's process. */
public final class RedisTestCluster implements AutoCloseable, EventLog {
  private final ReservedPorts ports = new ReservedPorts();
  private final int port = ports.anyRun(2);
  private final LocalCluster cluster;

  public RedisTestCluster(Path data) {
    LocalResource resource = LocalResource.named("test");
    resource.spec().backends.partitions = 3;
    cluster = LocalCluster.open(resource, new LocalCluster.Site(data, port, true), this);
  }

  RawRespClient connect(int frontEnd) throws IOException {
    return new RawRespClient(awaitPort(frontEnd));
  }

  /** The port of that front end, once it serves. */
  public int awaitPort(int frontEnd) {
    Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofMinutes(2))
        .until(
            () -> {
              cluster.supervise();
              return FrontEndEndpoint.local(port + frontEnd)
                  .probe()
                  .filter(StatusReply::ready)
                  .isPresent();
            });
    return port + frontEnd;
  }

  @Override
  public void info(String line) {
    System.out.println(line);
  }

  @Override
  public void warn(String line) {
    System.err.println(line);
  }

  @Override
  public void close() {
    try (ports) {
      cluster.close();
    }
  }
}
