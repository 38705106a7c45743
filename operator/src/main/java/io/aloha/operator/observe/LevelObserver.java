package io.aloha.operator.observe;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.LevelOutlook;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodySubscribers;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jboss.logging.Logger;

/**
 * Asks a cluster's epoch managers which levels its nodes know, at {@code GET /status}. The
 * membership document does not say so.
 */
final class LevelObserver {
  private static final Logger LOG = Logger.getLogger(LevelObserver.class);
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A cluster's owner chooses its image, so an answer must not be able to fill the heap. */
  private static final int MAX_ANSWER_BYTES = 1 << 20;

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private final int port;
  private final Duration timeout;

  LevelObserver(int port, Duration timeout) {
    this.port = port;
    this.timeout = timeout;
  }

  /** Asks the primary first, and asks nobody once no higher level is known or wanted. */
  ObservedLevels observe(Membership membership, int wantedLevel, List<ObservedPod> pods) {
    if (membership.level() >= Levels.NEWEST
        && (wantedLevel == Levels.LATEST || wantedLevel <= membership.level())) {
      return ObservedLevels.NO_ANSWER;
    }
    List<Member> managers = new ArrayList<>(membership.all(Component.EPOCH_MANAGER));
    managers.sort(Comparator.comparing(manager -> manager.role() != Role.PRIMARY));
    List<String> older = new ArrayList<>();
    for (Member manager : managers) {
      // The address is the kubelet's word. The membership's could name any host.
      Optional<HttpResponse<String>> answer =
          pods.stream()
              .filter(pod -> pod.name().equals(manager.name()) && pod.ready())
              .findFirst()
              .map(ObservedPod::ip)
              .flatMap(this::ask);
      if (answer.filter(it -> it.statusCode() == HttpURLConnection.HTTP_NOT_FOUND).isPresent()) {
        older.add(manager.name());
      }
      Optional<LevelOutlook> outlook = answer.flatMap(LevelObserver::outlookIn);
      if (outlook.isPresent()) {
        return new ObservedLevels(outlook.get(), older);
      }
    }
    return new ObservedLevels(null, older);
  }

  private Optional<HttpResponse<String>> ask(String ip) {
    CompletableFuture<HttpResponse<String>> answer =
        http.sendAsync(HttpRequest.newBuilder(statusOf(ip)).build(), LevelObserver::boundedBody);
    try {
      return Optional.of(answer.get(timeout.toMillis(), TimeUnit.MILLISECONDS));
    } catch (ExecutionException | TimeoutException e) {
      LOG.debugf("The epoch manager at %s gave no status: %s", ip, e);
      return Optional.empty();
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    } finally {
      answer.cancel(true);
    }
  }

  private URI statusOf(String ip) {
    try {
      return new URI("http", null, ip, port, "/status", null, null);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("a pod has the malformed address " + ip, e);
    }
  }

  private static HttpResponse.BodySubscriber<String> boundedBody(HttpResponse.ResponseInfo head) {
    return head.headers().firstValueAsLong("Content-Length").orElse(Long.MAX_VALUE)
            <= MAX_ANSWER_BYTES
        ? BodySubscribers.ofString(StandardCharsets.UTF_8)
        : BodySubscribers.replacing("");
  }

  private static Optional<LevelOutlook> outlookIn(HttpResponse<String> answer) {
    JsonNode status;
    try {
      status = JSON.readTree(answer.body());
    } catch (JsonProcessingException notAStatus) {
      return Optional.empty();
    }
    return answer.statusCode() == HttpURLConnection.HTTP_OK && status.path("reachableLevel").isInt()
        ? Optional.of(
            new LevelOutlook(
                status.path("reachableLevel").asInt(),
                status.path("heldBackBy").valueStream().map(JsonNode::asText).toList()))
        : Optional.empty();
  }
}
