package io.aloha.chaos.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A Prometheus server on loopback, which scrapes the targets in a file. */
final class PrometheusServer implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String SETTINGS =
      """
      global: {scrape_interval: 1s, evaluation_interval: 1s}
      rule_files: ['%s']
      scrape_configs: [{job_name: aloha, file_sd_configs: [{files: ['%s']}]}]
      """;

  private final ReservedPorts ports = new ReservedPorts();
  private final String address = "127.0.0.1:" + ports.anyRun(1);
  private final Process process;

  PrometheusServer(Path folder, Path rules, Path targets) throws IOException {
    Path settings =
        Files.writeString(folder.resolve("prometheus.yaml"), SETTINGS.formatted(rules, targets));
    process =
        new ProcessBuilder(
                "prometheus",
                "--config.file=" + settings,
                "--storage.tsdb.path=" + folder.resolve("series"),
                "--web.listen-address=" + address)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("prometheus.log").toFile())
            .start();
  }

  /** The series that an expression gives now. */
  List<JsonNode> query(String expression) throws IOException {
    return get("query?query=" + URLEncoder.encode(expression, UTF_8))
        .path("result")
        .valueStream()
        .toList();
  }

  /** The data of a call to its API. A refusal is an error that gives the reason. */
  JsonNode get(String call) throws IOException {
    HttpURLConnection request =
        (HttpURLConnection)
            URI.create("http://" + address + "/api/v1/" + call)
                .toURL()
                .openConnection(Proxy.NO_PROXY);
    if (request.getResponseCode() != HttpURLConnection.HTTP_OK) {
      try (InputStream reason = request.getErrorStream()) {
        throw new IOException(call + ": " + new String(reason.readAllBytes(), UTF_8));
      }
    }
    try (InputStream body = request.getInputStream()) {
      return JSON.readTree(body).path("data");
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    ports.close();
  }
}
