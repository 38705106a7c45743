package io.aloha.server.health;

import io.aloha.server.health.RoleHealth.ProbeResult;
import io.aloha.server.status.StatusJson;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.SocketAddress;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Answers {@code /metrics}, {@code /status} and the probes. The probes {@code /health/live} and
 * {@code /health/ready} give 200 or 503, with one line of text.
 */
public final class HealthServer {
  private static final int IDLE_SECONDS = 10;
  private static final Set<String> PATHS =
      Set.of("/health/live", "/health/ready", "/metrics", "/status");
  private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";

  private HealthServer() {}

  /** Serves on the caller's context, until Vert.x closes. */
  public static Future<HttpServer> listen(
      Vertx vertx, SocketAddress address, RoleHealth health, Supplier<String> metrics) {
    MetricsScraper scraper = new MetricsScraper(vertx, metrics);
    return vertx
        .createHttpServer(
            new HttpServerOptions().setHttp2ClearTextEnabled(false).setIdleTimeout(IDLE_SECONDS))
        // A prober that hangs up is no news.
        .exceptionHandler(failure -> {})
        .requestHandler(request -> answer(request, health, scraper))
        .listen(address);
  }

  private static void answer(HttpServerRequest request, RoleHealth health, MetricsScraper scraper) {
    String path = request.path();
    if (path == null || !PATHS.contains(path)) {
      reply(request, 404, "there are only /health/live, /health/ready, /metrics and /status");
    } else if (!HttpMethod.GET.equals(request.method())
        && !HttpMethod.HEAD.equals(request.method())) {
      request.response().putHeader("Allow", "GET, HEAD");
      reply(request, 405, "use GET");
    } else if ("/status".equals(path)) {
      String json = StatusJson.of(health.status(), name -> OptionalLong.empty());
      send(request, 200, "application/json", Buffer.buffer(json + "\n"));
    } else if ("/metrics".equals(path)) {
      scraper
          .next()
          .onSuccess(text -> send(request, 200, PROMETHEUS_TEXT, text))
          .onFailure(cause -> reply(request, 500, "cannot collect the metrics: " + cause));
    } else {
      ProbeResult result = "/health/live".equals(path) ? health.live() : health.ready();
      reply(request, result.good() ? 200 : 503, result.text());
    }
  }

  private static void reply(HttpServerRequest request, int code, String line) {
    send(request, code, "text/plain; charset=utf-8", Buffer.buffer(line + "\n"));
  }

  private static void send(HttpServerRequest request, int code, String type, Buffer body) {
    request
        .response()
        .setStatusCode(code)
        .putHeader("Content-Type", type)
        .putHeader("X-Content-Type-Options", "nosniff")
        .end(body);
  }
}
