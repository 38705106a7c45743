package io.aloha.operator.observe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.LevelOutlook;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.RequestProgress;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotLayout;
import io.aloha.cluster.membership.SlotMap;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One server on loopback plays both epoch managers, and gives its answers in turn. */
class LevelObserverTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final String STATUS = "{\"reachableLevel\": 1, \"heldBackBy\": [\"bank-fe-0\"]}";
  private static final List<ObservedPod> PODS = List.of(pod("bank-em-0"), pod("bank-em-1"));

  private record Answer(int code, String body) {}

  private final Queue<Answer> answers = new ConcurrentLinkedQueue<>();
  private HttpServer server;
  private LevelObserver observer;

  @BeforeEach
  void listen() throws IOException {
    server = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
    server.createContext("/status", this::answer);
    server.start();
    observer = new LevelObserver(server.getAddress().getPort(), Duration.ofMinutes(1));
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void backupIsAskedWhenThePrimaryIsOfTheOlderRelease() {
    answers.addAll(List.of(new Answer(404, ""), new Answer(200, STATUS)));

    assertThat(observer.observe(membership(1), Levels.UNSET, PODS))
        .isEqualTo(
            new ObservedLevels(new LevelOutlook(1, List.of("bank-fe-0")), List.of("bank-em-1")));
  }

  @Test
  void nobodyIsAskedAtTheNewestLevelUnlessAHigherNumberIsWanted() {
    answers.add(new Answer(200, STATUS));
    Membership newest = membership(Levels.NEWEST);

    assertThat(observer.observe(newest, Levels.LATEST, PODS)).isEqualTo(ObservedLevels.NO_ANSWER);
    assertThat(observer.observe(newest, Levels.NEWEST + 1, PODS).outlook()).isNotNull();
  }

  @Test
  void malformedOrOversizedAnswerCountsAsNone() {
    answers.addAll(
        List.of(new Answer(200, "<html>"), new Answer(200, STATUS + " ".repeat(1 << 20))));

    assertThat(observer.observe(membership(1), Levels.UNSET, PODS))
        .isEqualTo(ObservedLevels.NO_ANSWER);
    assertThat(answers).isEmpty();
  }

  @Test
  void managerThatNeverAnswersDoesNotHoldUpThePass() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 5, LOOPBACK)) {
      assertThat(
              new LevelObserver(silent.getLocalPort(), Duration.ofMillis(50))
                  .observe(membership(1), Levels.UNSET, PODS))
          .isEqualTo(ObservedLevels.NO_ANSWER);
    }
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      Answer answer = answers.remove();
      byte[] body = answer.body().getBytes(UTF_8);
      exchange.sendResponseHeaders(answer.code(), body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private static Membership membership(int level) {
    return new Membership(
        1,
        1,
        1,
        "a cause",
        ClusterSettings.DEFAULTS,
        SlotLayout.of(SlotMap.even(1)),
        RequestProgress.NONE,
        List.of(manager("bank-em-0", Role.BACKUP), manager("bank-em-1", Role.PRIMARY)),
        level,
        List.of());
  }

  private static Member manager(String name, Role role) {
    return new Member(name, Component.EPOCH_MANAGER, Member.NO_PARTITION, role, "unused:1", 1, 1);
  }

  private static ObservedPod pod(String name) {
    return new ObservedPod(
        name,
        name,
        "1",
        null,
        LOOPBACK.getHostAddress(),
        ObservedPod.Phase.READY,
        Instant.EPOCH,
        null,
        null,
        Set.of(),
        null,
        false);
  }
}
