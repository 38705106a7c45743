package io.aloha.server.documents;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.StatusBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The get and update of ConfigMaps, as the Kubernetes API has them, for builds without one. The
 * Kubernetes tests run the same store against the real thing.
 */
final class ConfigMapServer implements AutoCloseable {
  private static final String PREFIX = "/api/v1/namespaces/shop/configmaps/";
  private static final ObjectMapper JSON = new ObjectMapper();

  final Map<String, ConfigMap> maps = new ConcurrentHashMap<>();
  final List<String> requests = new CopyOnWriteArrayList<>();
  volatile boolean silent;
  private final HttpServer server;
  private int lastVersion;

  ConfigMapServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(PREFIX, this::handle);
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  void create(String name, Map<String, String> data) {
    store(
        new ConfigMapBuilder()
            .withNewMetadata()
            .withNamespace("shop")
            .withName(name)
            .addToLabels("aloha.io/cluster", "bank")
            .endMetadata()
            .withData(data)
            .build());
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private synchronized ConfigMap store(ConfigMap map) {
    map.getMetadata().setResourceVersion(Integer.toString(++lastVersion));
    maps.put(map.getMetadata().getName(), map);
    return map;
  }

  private void handle(HttpExchange exchange) throws IOException {
    String target = exchange.getRequestURI().toString().substring(PREFIX.length());
    requests.add(exchange.getRequestMethod() + " " + target);
    if (silent) {
      return;
    }
    ConfigMap current = maps.get(target.replaceFirst("\\?.*", ""));
    if (current == null) {
      refuse(exchange, 404, "not found");
    } else if (exchange.getRequestMethod().equals("GET")) {
      reply(exchange, 200, current);
    } else {
      ConfigMap next = JSON.readValue(exchange.getRequestBody(), ConfigMap.class);
      String expected = next.getMetadata().getResourceVersion();
      if (expected != null && !expected.equals(current.getMetadata().getResourceVersion())) {
        refuse(exchange, 409, "the object has been modified");
      } else {
        reply(exchange, 200, target.contains("dryRun=All") ? next : store(next));
      }
    }
  }

  private static void refuse(HttpExchange exchange, int code, String message) throws IOException {
    reply(exchange, code, new StatusBuilder().withCode(code).withMessage(message).build());
  }

  private static void reply(HttpExchange exchange, int code, Object body) throws IOException {
    byte[] bytes = JSON.writeValueAsBytes(body);
    exchange.sendResponseHeaders(code, bytes.length);
    exchange.getResponseBody().write(bytes);
    exchange.close();
  }
}
