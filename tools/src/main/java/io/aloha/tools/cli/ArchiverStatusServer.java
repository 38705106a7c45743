package io.aloha.tools.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.aloha.cluster.HaltException;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Gives the archiver's status over HTTP, for a readiness probe or a monitor. */
final class ArchiverStatusServer {
  private static final int IDLE_SECONDS = 10;

  private ArchiverStatusServer() {}

  /** Serves until the process ends. */
  static void serve(String host, int port, Supplier<JsonNode> status) {
    // With these on, Vert.x would make a cache folder, and the root may be read-only.
    FileSystemOptions noFiles =
        new FileSystemOptions().setClassPathResolvingEnabled(false).setFileCachingEnabled(false);
    try {
      Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1).setFileSystemOptions(noFiles))
          .createHttpServer(
              new HttpServerOptions().setHttp2ClearTextEnabled(false).setIdleTimeout(IDLE_SECONDS))
          // A prober that hangs up is no news.
          .exceptionHandler(failure -> {})
          .requestHandler(request -> answer(request, status.get()))
          .listen(port, host)
          .toCompletionStage()
          .toCompletableFuture()
          .join();
    } catch (CompletionException e) {
      throw new HaltException(
          "cannot listen on %s:%d (%s); choose another --health-port"
              .formatted(host, port, e.getMessage()));
    }
  }

  private static void answer(HttpServerRequest request, JsonNode status) {
    int code =
        switch (String.valueOf(request.path())) {
          case "/status" -> 200;
          case "/ready" -> status.path("stalled").asBoolean() ? 503 : 200;
          default -> 404;
        };
    request
        .response()
        .setStatusCode(code)
        .putHeader("Content-Type", "application/json")
        .end(code == 404 ? "" : status + "\n");
  }
}
