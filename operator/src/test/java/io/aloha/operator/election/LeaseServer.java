package io.aloha.operator.election;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicInteger;

/** An API server on loopback that holds one Lease. It accepts a write, but does not keep it. */
final class LeaseServer implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpServer server;
  private final AtomicInteger reads = new AtomicInteger();
  private volatile String spec = "{}";

  LeaseServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/apis/coordination.k8s.io/v1/namespaces/test/leases", this::answer);
    server.start();
  }

  /** It reads no kubeconfig and no environment, so it can reach only this server. */
  KubernetesClient newClient() {
    Config config = Config.empty();
    config.setMasterUrl("http://localhost:" + server.getAddress().getPort());
    config.setNamespace("test");
    config.setHttp2Disable(true);
    return new KubernetesClientBuilder().withConfig(config).build();
  }

  void setSpec(String json) {
    spec = json;
  }

  int reads() {
    return reads.get();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.getRequestBody().readAllBytes();
      ObjectNode lease =
          JSON.createObjectNode().put("apiVersion", "coordination.k8s.io/v1").put("kind", "Lease");
      lease.putObject("metadata").put("name", "aloha-operator").put("resourceVersion", "1");
      lease.set("spec", JSON.readTree(spec));
      if (exchange.getRequestMethod().equals("GET")) {
        reads.incrementAndGet();
      }
      byte[] body = lease.toString().getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "application/json");
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
