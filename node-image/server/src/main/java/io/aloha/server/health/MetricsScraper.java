package io.aloha.server.health;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.buffer.Buffer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Collects the metrics off the event loops, on one thread that starts with the first scrape.
 * Callers that come meanwhile share the result, so no work piles up.
 */
final class MetricsScraper {
  private final Vertx vertx;
  private final Supplier<String> metrics;
  private @Nullable WorkerExecutor worker;
  private @Nullable Future<Buffer> last;

  MetricsScraper(Vertx vertx, Supplier<String> metrics) {
    this.vertx = vertx;
    this.metrics = metrics;
  }

  /** Call it on the server's loop. */
  Future<Buffer> next() {
    if (worker == null) {
      worker = vertx.createSharedWorkerExecutor("aloha-metrics", 1);
    }
    if (last == null || last.isComplete()) {
      last = worker.executeBlocking(() -> Buffer.buffer(metrics.get()));
    }
    return last;
  }
}
