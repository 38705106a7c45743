package io.aloha.chaos.redis;

import io.aloha.engine.host.Events;
import io.aloha.server.client.ClusterStatus;
import io.aloha.server.client.Endpoint;
import io.aloha.server.local.LocalCluster;
import io.aloha.server.local.Ports;
import io.aloha.server.local.Resource;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.awaitility.Awaitility;

/** Three partitions of two replicas and two front ends, all in the test's process. */
public final class InProcessCluster implements AutoCloseable, Events {
  private final Ports ports = new Ports();
  private final int port = ports.anyRun(2);
  private final LocalCluster cluster;

  public InProcessCluster(Path data) {
    Resource resource = Resource.named("test");
    resource.spec().backends.partitions = 3;
    cluster = LocalCluster.open(resource, new LocalCluster.Site(data, port, true), this);
  }

  RawClient connect(int frontEnd) throws IOException {
    return new RawClient(awaitPort(frontEnd));
  }

  /** The port of that front end, once it serves. */
  public int awaitPort(int frontEnd) {
    Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofMinutes(2))
        .until(
            () -> {
              cluster.tend();
              return Endpoint.local(port + frontEnd)
                  .probe()
                  .filter(ClusterStatus::ready)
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
