package io.aloha.engine.transcript;

import io.aloha.engine.transcript.TranscriptScenario.Exchange;
import io.aloha.engine.transcript.TranscriptScenario.Expected;
import io.aloha.engine.transcript.TranscriptScenario.Password;
import io.aloha.engine.transcript.TranscriptScenario.Step;
import io.aloha.engine.transcript.TranscriptScenario.Wait;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Plays one scenario, and fails at the first reply that differs from the transcript's. */
public final class TranscriptPlayer {
  private final TranscriptServer server;
  private final Map<String, TranscriptServer.Connection> connections = new HashMap<>();
  private final Map<String, String> variables = new HashMap<>();

  private TranscriptPlayer(TranscriptServer server) {
    this.server = server;
  }

  public static void play(TranscriptScenario scenario, TranscriptServer server) throws IOException {
    TranscriptPlayer player = new TranscriptPlayer(server);
    for (Step step : scenario.steps()) {
      if (step instanceof Wait wait) {
        server.advanceClock(wait.millis());
      } else if (step instanceof Password login) {
        server.setPassword(login.user(), login.password());
      } else {
        player.check((Exchange) step);
      }
    }
  }

  private void check(Exchange exchange) {
    Expected expected =
        server.isRedis() && exchange.redisReply() != null
            ? exchange.redisReply()
            : exchange.reply();
    WireReply reply;
    try {
      reply = send(exchange);
    } catch (IOException | RuntimeException failed) {
      throw new AssertionError(exchange.place() + ": no reply: " + failed, failed);
    }
    if (!expected.pattern().matches(reply, variables)) {
      throw new AssertionError(
          "%s: expected %s, but the reply was %s"
              .formatted(exchange.place(), expected.source(), reply));
    }
  }

  private WireReply send(Exchange exchange) throws IOException {
    if (!connections.containsKey(exchange.connection())) {
      connections.put(exchange.connection(), server.connect());
    }
    List<String> words =
        exchange.request().stream()
            .map(word -> word.isVariable() ? variables.get(word.text()) : word.text())
            .toList();
    return connections.get(exchange.connection()).call(words);
  }
}
