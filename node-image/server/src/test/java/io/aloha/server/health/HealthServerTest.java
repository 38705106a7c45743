package io.aloha.server.health;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.LevelOutlook;
import io.aloha.engine.host.NodeClock;
import io.aloha.engine.host.NodeStatus;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import io.vertx.core.net.SocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HealthServerTest {
  private final AtomicLong now = new AtomicLong();
  private final RoleHealth health =
      new RoleHealth(
          new NodeClock() {
            @Override
            public long elapsedMillis() {
              return now.get();
            }

            @Override
            public long wallMillis() {
              return 0;
            }
          });
  private final Semaphore collecting = new Semaphore(0);
  private final CompletableFuture<String> collected = new CompletableFuture<>();
  private final Vertx vertx = Vertx.vertx();
  private final HttpClient client = HttpClient.newHttpClient();
  private final int port =
      HealthServer.listen(
              vertx, SocketAddress.inetSocketAddress(0, "127.0.0.1"), health, this::collect)
          .await()
          .actualPort();

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void longReplayIsLiveButNotReady() throws Exception {
    now.set(3_600_000);
    assertThat(get("/health/live")).isEqualTo("200 live\n");
    assertThat(get("/health/ready")).isEqualTo("503 starting\n");
  }

  @Test
  void readinessFollowsTheRoleUntilItStops() throws Exception {
    health.beat(new NodeStatus(null, false, false, "not a member"));
    assertThat(get("/health/ready")).isEqualTo("503 not a member\n");
    health.beat(new NodeStatus(null, true, true, ""));
    assertThat(get("/health/ready")).isEqualTo("200 ready\n");
    health.stopping();
    assertThat(get("/health/ready")).isEqualTo("503 stopping\n");
    assertThat(get("/health/live")).startsWith("200");
  }

  @Test
  void stuckLoopFailsBothProbes() throws Exception {
    health.beat(new NodeStatus(null, true, true, ""));
    now.set(10_000);
    assertThat(get("/health/live")).startsWith("200");
    now.set(40_000);
    assertThat(get("/health/live")).isEqualTo("503 the event loop has been stuck for 40 s\n");
    assertThat(get("/health/ready")).startsWith("503");
  }

  @Test
  void statusIsServedFromTheStartAndFollowsTheRole() throws Exception {
    assertThat(status().getMap())
        .containsEntry("detail", "starting")
        .containsEntry("level", 0)
        .containsEntry("reachableLevel", null);
    health.beat(new NodeStatus(null, true, true, "", new LevelOutlook(1, List.of("fe-1"))));
    assertThat(status().getMap())
        .containsEntry("reachableLevel", 1)
        .containsEntry("heldBackBy", List.of("fe-1"));
  }

  @Test
  void otherPathsAreNotFound() throws Exception {
    assertThat(get("/health")).startsWith("404");
  }

  @Test
  void probesAnswerWhileAScrapeHangs() throws Exception {
    FutureTask<String> scrape = new FutureTask<>(() -> get("/metrics"));
    new Thread(scrape).start();
    collecting.acquire();
    assertThat(get("/health/live")).startsWith("200");
    collected.complete("aloha_ready 1\n");
    assertThat(scrape.get()).isEqualTo("200 aloha_ready 1\n");
  }

  @Test
  void failedScrapeIsAnError() throws Exception {
    collected.completeExceptionally(new IllegalStateException("no gauge"));
    assertThat(get("/metrics")).startsWith("500 cannot collect").contains("no gauge");
  }

  private JsonObject status() throws Exception {
    String answer = get("/status");
    assertThat(answer).startsWith("200 ");
    return new JsonObject(answer.substring("200 ".length()));
  }

  private String collect() {
    collecting.release();
    return collected.join();
  }

  private String get(String path) throws Exception {
    HttpResponse<String> response =
        client.send(
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path)).build(),
            HttpResponse.BodyHandlers.ofString());
    return response.statusCode() + " " + response.body();
  }
}
