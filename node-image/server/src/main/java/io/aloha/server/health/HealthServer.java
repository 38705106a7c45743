package io.aloha.server.health;

import io.aloha.server.health.Vitals.Finding;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.SocketAddress;

/** Answers {@code /health/live} and {@code /health/ready}: 200 or 503, with one line of text. */
public final class HealthServer {
  private static final int IDLE_SECONDS = 10;

  private HealthServer() {}

  /** Serves on the caller's context, until Vert.x closes. */
  public static Future<HttpServer> listen(Vertx vertx, SocketAddress address, Vitals vitals) {
    return vertx
        .createHttpServer(
            new HttpServerOptions().setHttp2ClearTextEnabled(false).setIdleTimeout(IDLE_SECONDS))
        // A prober that hangs up is no news.
        .exceptionHandler(failure -> {})
        .requestHandler(request -> answer(request, vitals))
        .listen(address);
  }

  private static void answer(HttpServerRequest request, Vitals vitals) {
    String path = request.path();
    if (!"/health/live".equals(path) && !"/health/ready".equals(path)) {
      reply(request, 404, "there are only /health/live and /health/ready");
    } else if (!HttpMethod.GET.equals(request.method())
        && !HttpMethod.HEAD.equals(request.method())) {
      request.response().putHeader("Allow", "GET, HEAD");
      reply(request, 405, "use GET");
    } else {
      Finding finding = "/health/live".equals(path) ? vitals.live() : vitals.ready();
      reply(request, finding.good() ? 200 : 503, finding.text());
    }
  }

  private static void reply(HttpServerRequest request, int code, String line) {
    request
        .response()
        .setStatusCode(code)
        .putHeader("Content-Type", "text/plain; charset=utf-8")
        .putHeader("X-Content-Type-Options", "nosniff")
        .end(line + "\n");
  }
}
